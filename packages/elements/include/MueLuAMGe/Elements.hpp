#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <vector>

namespace MueLuAMGe {

/// The number of an unknown, as in the row map of the assembled matrix.
using GlobalIndex = std::int64_t;

/// This rank's share of the element matrices whose sum is the assembled matrix.
///
/// Each element is added on exactly one rank, whichever ranks own its rows. A negative id marks an
/// eliminated unknown, whose row and column are ignored. Fixed unknowns that the matrix keeps as
/// rows need no marking.
///
/// Adding never throws on a malformed element, since the other ranks would then hang. The first
/// defect is remembered, and the set-up reports it on every rank.
class Elements {
 public:
  /// Adds a `count` x `count` matrix on the given unknowns, row by row. It need not be symmetric.
  template <class Id>
  void add(const Id* unknowns, std::size_t count, const double* matrix) {
    givenIds_.assign(unknowns, unknowns + count);
    append(matrix, count * count);
  }

  /// The same for contiguous containers, whose sizes are checked.
  template <class Ids, class Values>
  void add(const Ids& unknowns, const Values& matrix) {
    givenIds_.assign(std::begin(unknowns), std::end(unknowns));
    append(std::data(matrix), static_cast<std::size_t>(std::size(matrix)));
  }

  /// Optional: makes room for that many elements of that size.
  void reserve(std::size_t elements, std::size_t unknownsPerElement);

  std::size_t size() const { return unknownOffsets_.size() - 1; }

  /// An element as stored: eliminated unknowns are gone, and repeated ones are merged.
  std::size_t unknownCount(std::size_t element) const {
    return static_cast<std::size_t>(unknownOffsets_[element + 1] - unknownOffsets_[element]);
  }
  const GlobalIndex* unknowns(std::size_t element) const {
    return unknowns_.data() + unknownOffsets_[element];
  }
  /// The lower triangle of its symmetric part, row by row: entry (i, j), j <= i, is at i (i + 1) /
  /// 2 + j.
  const double* lowerTriangle(std::size_t element) const {
    return values_.data() + valueOffsets_[element];
  }
  double entry(std::size_t element, std::size_t i, std::size_t j) const {
    const std::size_t place = static_cast<std::size_t>(valueOffsets_[element]) +
                              (i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
    if (place >= skew_.size()) return values_[place];
    return values_[place] + (i >= j ? skew_[place] : -skew_[place]);
  }

  /// Whether all elements are symmetric, but for rounding.
  bool isSymmetric() const { return skew_.empty(); }

  /// What is wrong with the first malformed element; empty if all are sound.
  const std::string& defect() const { return defect_; }

 private:
  void append(const double* matrix, std::size_t valueCount);

  std::vector<std::int64_t> unknownOffsets_{0};
  std::vector<std::int64_t> valueOffsets_{0};
  std::vector<GlobalIndex> unknowns_;
  std::vector<double> values_;
  std::vector<double> skew_;  ///< as values_, up to the last element that is not symmetric
  std::string defect_;

  // Work space of append().
  std::vector<GlobalIndex> givenIds_;
  std::vector<std::ptrdiff_t> positions_;
};

}  // namespace MueLuAMGe
