#pragma once

#include <cstddef>
#include <vector>

#include "MueLuAMGe/Elements.hpp"

namespace MueLuAMGe::Assembling {

/// An int for some of the unknowns 0 to n - 1, and -1 for the others. It is stored in pages that
/// exist only where they are used: as fast as an array, at about the size of a rank's share.
class LocalNumbering {
 public:
  explicit LocalNumbering(GlobalIndex unknowns) : pages_((unknowns >> kPageBits) + 1) {}

  int& operator[](GlobalIndex id) {
    std::vector<int>& page = pages_[id >> kPageBits];
    if (page.empty()) page.assign(kPageSize, -1);
    return page[id & (kPageSize - 1)];
  }

  /// The unknowns that have been given a value, ascending.
  std::vector<GlobalIndex> ids() const {
    std::vector<GlobalIndex> result;
    for (std::size_t page = 0; page < pages_.size(); ++page) {
      for (std::size_t i = 0; i < pages_[page].size(); ++i) {
        if (pages_[page][i] >= 0) result.push_back(static_cast<GlobalIndex>(page * kPageSize + i));
      }
    }
    return result;
  }

 private:
  static constexpr int kPageBits = 10;
  static constexpr int kPageSize = 1 << kPageBits;
  std::vector<std::vector<int>> pages_;
};

}  // namespace MueLuAMGe::Assembling
