#include <gtest/gtest.h>

#include "kernels/local/PatchView.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kMost = std::numeric_limits<int>::max();

TEST(Graph, OffsetsReachTheLargestIntAndNoFurther) {
  EXPECT_EQ(startsOf({kMost - 1, 1}).back(), kMost);
  EXPECT_THROW(startsOf({kMost, 1}), RankTooLarge);
  EXPECT_THROW(checkedIndex(std::size_t{1} << 32U), RankTooLarge);
}

TEST(Graph, PatchesWithTooManyUnknownsTogetherAreRefused) {
  EXPECT_THROW(PatchView({{0, 1, 2}, {0, 0}}, {0, 1 << 30}), RankTooLarge);
}

TEST(Graph, RowsAreFilteredAndSortedEachOnItsOwn) {
  Graph graph;
  for (const std::vector<int>& row : {std::vector<int>{5, 9, 1}, {}, {8}, {3, 0}})
    graph.appendRow(row);
  const Graph result = sortedRows(filtered(graph, [](int entry) { return entry < 8; }));
  EXPECT_EQ(result.starts, (std::vector<int>{0, 2, 2, 2, 4}));
  EXPECT_EQ(result.entries, (std::vector<int>{1, 5, 0, 3}));
}

}  // namespace
}  // namespace MueLuAMGe
