#include <gtest/gtest.h>

#include <set>

#include "Matrices.hpp"

namespace MueLuAMGe::Testing {
namespace {

TEST(Supernodes, HoldAllFillOfAnyOrderAndLittleMore) {
  constexpr int kSize = 300;
  for (const int stride : {1, 7, 101}) {
    const WholeMatrix a = springGrid(10, 6, 5);
    Graph coupled;
    std::vector<int> order;
    for (int i = 0; i < kSize; coupled.closeRow(), ++i) {
      for (const auto& entry : a[i]) coupled.entries.push_back(entry.first);
      order.push_back(i * stride % kSize);
    }
    const Supernodes found = findSupernodes(coupled, diagonalGraph(kSize), order);
    const std::vector<int> nodeOf = rangeOfEach(found.starts);
    std::vector<std::set<int>> below(kSize);
    for (int i = 0; i < kSize; ++i) {
      for (const int j : coupled[i]) below[found.placeOfRow[i]].insert(found.placeOfRow[j]);
    }
    double entries = 0;
    for (int column = 0; column < kSize; ++column) {
      std::set<int>& rows = below[column];
      rows.erase(rows.begin(), rows.upper_bound(column));
      const Indices stored = found.rows[nodeOf[column]];
      EXPECT_TRUE(std::includes(stored.begin(), stored.end(), rows.begin(), rows.end()));
      if (!rows.empty()) below[*rows.begin()].insert(rows.begin(), rows.end());
      entries += 1.0 + static_cast<double>(rows.size());
    }
    EXPECT_GT(found.counts.entries + kSize, entries);
    EXPECT_LT(found.counts.entries, 1.6 * entries);
  }
}

}  // namespace
}  // namespace MueLuAMGe::Testing
