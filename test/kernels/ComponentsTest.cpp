#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "kernels/sparse/Components.hpp"

namespace MueLuAMGe {
namespace {

TEST(Components, AreThoseOfAPlainSearchAlongCouplingsThatAreStrongBothWays) {
  constexpr int kRows = 300;
  constexpr int kColumns = 310;  // the last are other ranks'
  for (unsigned seed = 0; seed < 5; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::vector<double>> a(kColumns, std::vector<double>(kColumns));
    const auto entry = [&] { return random() % 4 == 0 ? 0.01 : -1.0; };
    for (int k = 0; k < 2 * kRows; ++k) {
      const auto i = random() % kRows;
      const auto j = random() % kColumns;
      a[i][j] = entry();
      a[j][i] = entry();
    }
    std::vector<std::size_t> starts{0};
    std::vector<int> columns;
    std::vector<double> values;
    std::vector<std::pair<int, int>> leaving;
    for (int i = 0; i < kRows; starts.push_back(values.size()), ++i) {
      for (int j = 0; j < kColumns; ++j) {
        if (a[i][j] == 0) continue;
        columns.push_back(j);
        values.push_back(a[i][j]);
        if (j >= kRows && a[i][j] < 0) leaving.emplace_back(i, j);
      }
    }
    std::vector<int> rowOfColumn(kColumns, -1);
    std::iota(rowOfColumn.begin(), rowOfColumn.begin() + kRows, 0);
    std::vector<int> first(rowOfColumn.begin(), rowOfColumn.begin() + kRows);
    for (bool changes = true; std::exchange(changes, false);) {
      for (int k = 0; k < kRows * kRows; ++k) {
        const int i = k / kRows;
        const int j = k % kRows;
        if (a[i][j] >= 0 || a[j][i] >= 0 || first[j] >= first[i]) continue;
        first[i] = first[j];
        changes = true;
      }
    }
    const Components found =
        findComponents({upload("starts", starts), upload("columns", columns), upload("a", values)},
                       upload("rows", rowOfColumn), upload("w", std::vector<double>(kRows, 2)),
                       upload("w", std::vector<double>(kColumns, 2)), 0.1);
    EXPECT_EQ(found.firstRowOf, first);
    EXPECT_EQ(found.toOtherRanks, leaving);
  }
}

}  // namespace
}  // namespace MueLuAMGe
