#include <gtest/gtest.h>

#include "Matrices.hpp"

namespace MueLuAMGe::Testing {
namespace {

FactorCost leastFactorCost(const SparseRows& matrix) {
  return costWithAnalysis(estimateLeastFill(matrix), matrix.rows.comm);
}

TEST(FactorCost, IsRoughlyKnownBeforeTheAnalysis) {
  for (const WholeMatrix& a : {springGrid(20000, 1), springGrid(140, 140), springGrid(27, 27, 27),
                               springGrid(200, 10, 10), sideBySide(springGrid(14, 14, 14), 7)}) {
    const DealtMatrix dealt(a);
    const FactorCost rough = roughFactorCost(dealt.rows());
    const FactorCost least = leastFactorCost(dealt.rows());
    const FactorCost known = SparseSolver(dealt.rows(), MatrixKind::semidefinite).cost();
    for (const auto part : {&FactorCost::setup, &FactorCost::solve, &FactorCost::megabytes}) {
      EXPECT_LT(rough.*part, 3 * known.*part);
      EXPECT_GT(rough.*part, known.*part / 3);
      EXPECT_LT(least.*part, 1.1 * rough.*part);
    }
  }
}

TEST(FactorCost, AtItsLeastStillTellsACubeFromAChain) {
  EXPECT_LT(2 * leastFactorCost(DealtMatrix(springGrid(64000, 1), MPI_COMM_SELF).rows()).setup,
            leastFactorCost(DealtMatrix(springGrid(40, 40, 40), MPI_COMM_SELF).rows()).setup);
}

TEST(FactorCost, AtItsLeastIsNotMisledByASolidEnd) {
  WholeMatrix a = springGrid(20, 20, 20);
  const int cube = static_cast<int>(a.size());
  a.resize(16 * a.size());
  for (int i = cube; i < 16 * cube; ++i) addSquare(a, 1, {{i, 1}, {i - 1, -1}});
  WholeMatrix reversed(a.size());
  for (int i = 0; i < 16 * cube; ++i) {
    for (const auto& [j, value] : a[i]) reversed[16 * cube - 1 - i][16 * cube - 1 - j] = value;
  }
  for (const WholeMatrix* numbered : {&a, &reversed}) {
    const DealtMatrix dealt(*numbered, MPI_COMM_SELF);
    EXPECT_LT(leastFactorCost(dealt.rows()).megabytes,
              1.1 * SparseSolver(dealt.rows(), MatrixKind::semidefinite).cost().megabytes);
  }
}

TEST(FactorCost, IsLowerForAPlateThanForACubeEvenWithAFullRow) {
  WholeMatrix plate = springGrid(164, 164);
  plate.emplace_back();
  for (int i = 0; i < 164 * 164; ++i) addSquare(plate, 1, {{i, 1}, {164 * 164, -1}});
  EXPECT_LT(2 * roughFactorCost(DealtMatrix(plate).rows()).setup,
            roughFactorCost(DealtMatrix(springGrid(30, 30, 30)).rows()).setup);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
