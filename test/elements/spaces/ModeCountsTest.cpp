#include <gtest/gtest.h>

#include "elements/spaces/bases/ModeCounts.hpp"

namespace MueLuAMGe {
namespace {

using Kind = ModeRule::Kind;

int modesBy(Kind kind, ModeSelection bounds, int beyondNull = 0, int levels = 3) {
  const std::vector<double> spectrum{-1e-14, 1e-13, 0.01, 0.2, 0.25, 0.6, 0.7, 0.9, 1, 1};
  return countModes(spectrum, {8, 4}, {kind, bounds, beyondNull, levels});
}

TEST(ModeCounts, NoRuleDropsANullVector) {
  for (const Kind kind : {Kind::threshold, Kind::fixed, Kind::operatorCost, Kind::gridCost})
    EXPECT_EQ(modesBy(kind, {0, 0, 1}), 2);
}

TEST(ModeCounts, ThresholdAndFixedKeepWhatTheyName) {
  EXPECT_EQ(modesBy(Kind::threshold, {0.22, 1, 100}), 4);
  EXPECT_EQ(modesBy(Kind::fixed, {0.22, 3, 100}), 3);
  EXPECT_EQ(modesBy(Kind::fixed, {0.22, 30, 100}), 10);
}

// For 3 to 7 modes, -log(accuracy) is 0.405, 0.511, 1.386, 1.735, 2.944. The operator cost of three
// levels is 1.88, 3, 5.00, 8.31, 13.4, that of six 2.21, 6, 24.1, 103, 400, and the grid cost 1.6,
// 2, 2.67, 4, 8.
TEST(ModeCounts, CostsTakeTheBestAccuracyPerWork) {
  EXPECT_EQ(modesBy(Kind::operatorCost, {0, 1, 100}), 5);
  EXPECT_EQ(modesBy(Kind::operatorCost, {0, 1, 100}, 0, 6), 3);
  EXPECT_EQ(modesBy(Kind::gridCost, {0, 1, 100}), 5);
}

TEST(ModeCounts, CostsStartBeyondTheNullSpace) {
  EXPECT_EQ(modesBy(Kind::operatorCost, {0, 1, 100}, 2, 6), 4);
}

}  // namespace
}  // namespace MueLuAMGe
