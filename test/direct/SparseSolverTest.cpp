#include <gtest/gtest.h>
#include <sys/resource.h>

#include <fstream>

#include "Matrices.hpp"
#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe::Testing {
namespace {

bool isMumps() { return std::string(SparseSolver::libraryName()) == "MUMPS"; }

struct Outcome {
  double error;
  double residual;
  int nullPivots;
  int negativePivots;
};

/// Solves for a load that is balanced, since it comes from a solution.
Outcome solveBalanced(const WholeMatrix& a, MatrixKind kind, const Values& magnitudes = {}) {
  const DealtMatrix dealt(a);
  SparseSolver solver(dealt.rows(), kind,
                      magnitudes.empty() ? Values{} : dealt.ownPart(magnitudes));
  solver.factor();
  const Values exact = randomValues(a.size());
  const Values b = times(a, exact);
  const Values x = dealt.solve(solver, b);
  return {largestDifference(x, exact), largestDifference(times(a, x), b), solver.nullPivots(),
          solver.negativePivots()};
}

/// A grid with multipliers that tie pairs of its unknowns.
WholeMatrix constrained(double stiffness, double multiplierDiagonal, int ties) {
  WholeMatrix a = grounded(springGrid(20, 20));
  for (auto& row : a) {
    for (auto& entry : row) entry.second *= stiffness;
  }
  for (int k = 0; k < ties; ++k) {
    a.push_back({{k, 1}, {399 - k, -2}, {400 + k, multiplierDiagonal}});
    a[k][400 + k] = 1;
    a[399 - k][400 + k] = -2;
  }
  return a;
}

TEST(SparseSolver, SolvesADefiniteSystemAsAnyKind) {
  for (const MatrixKind kind :
       {MatrixKind::semidefinite, MatrixKind::indefinite, MatrixKind::nonsymmetric}) {
    const Outcome outcome = solveBalanced(grounded(springGrid(9, 8, 7)), kind);
    EXPECT_LT(outcome.error, 1e-11);
    EXPECT_EQ(outcome.nullPivots + outcome.negativePivots, 0);
  }
}

TEST(SparseSolver, SharesALargeFactorizationAmongRanks) {
  if (!isMumps()) GTEST_SKIP() << "KLU2 runs on one rank";
  const Outcome outcome = solveBalanced(springGrid(36, 36, 36), MatrixKind::semidefinite);
  EXPECT_LT(outcome.residual, 1e-10);
  EXPECT_EQ(outcome.nullPivots, 1);
}

// Their factors have supernodes of all widths, in several trees.
TEST(SparseSolver, SolvesRandomPatternsOfNodesByCholesky) {
  for (int seed = 0; seed < 12; ++seed) {
    const int nodes = 20 + 25 * seed;
    const int size = 1 + seed % 4;
    WholeMatrix a(static_cast<std::size_t>(nodes) * size);
    std::uint64_t draws = 100000ULL * seed;
    for (int element = 0; element < nodes * (1 + seed % 3) / 2; ++element) {
      std::map<int, double> form;
      for (int corner = 0; corner < 3; ++corner) {
        const auto node = static_cast<int>(scramble(++draws) % nodes);
        for (int k = 0; k < size; ++k) form[node + k * nodes] = noise(++draws);
      }
      addSquare(a, 1, form);
    }
    for (int i = 0; i < nodes * size; ++i) a[i][i] += 0.1;
    EXPECT_STREQ(SparseSolver(DealtMatrix(a).rows(), MatrixKind::semidefinite).name(),
                 "supernodal Cholesky");
    EXPECT_LT(solveBalanced(a, MatrixKind::semidefinite).error, 1e-12) << seed;
  }
}

TEST(SparseSolver, TriesCholeskyFirstUnlessTheMatrixLooksIndefinite) {
  const auto methodsFor = [](double shift, int rows) {
    WholeMatrix a = springGrid(12, 12);
    for (int i = 0; i < rows; ++i) a[i][i] += shift;
    EXPECT_LT(solveBalanced(a, MatrixKind::indefinite).error, 1e-4) << shift;
    SparseSolver solver(DealtMatrix(a).rows(), MatrixKind::indefinite);
    const bool triesCholesky = std::string(solver.name()) != SparseSolver::libraryName();
    solver.factor();
    return std::pair(triesCholesky, std::string(solver.name()) != SparseSolver::libraryName());
  };
  EXPECT_EQ(methodsFor(0.1, 144), std::pair(true, true));
  EXPECT_EQ(methodsFor(-0.1, 144), std::pair(false, false));
  EXPECT_EQ(methodsFor(-0.3, 20), std::pair(true, false));
  EXPECT_EQ(methodsFor(-1e-8, 1), std::pair(true, false));
}

TEST(SparseSolver, SolvesTheSmallestSystems) {
  EXPECT_EQ(solveBalanced({}, MatrixKind::semidefinite).nullPivots, 0);
  EXPECT_LT(solveBalanced({{{0, 3.0}}}, MatrixKind::semidefinite).error, 1e-15);
  EXPECT_LT(solveBalanced({{{1, 3.0}}, {{0, 3.0}}}, MatrixKind::indefinite).error, 1e-14);
  const Outcome zero = solveBalanced(WholeMatrix(2), MatrixKind::semidefinite);
  EXPECT_EQ(zero.residual, 0);
  EXPECT_EQ(zero.nullPivots, 2);
}

TEST(SparseSolver, SolvesADenseSystem) {
  WholeMatrix a(60);
  for (int i = 0; i < 60; ++i) {
    for (int j = 0; j < 60; ++j) a[i][j] = std::pow(0.5, std::abs(i - j));
  }
  EXPECT_LT(solveBalanced(a, MatrixKind::semidefinite).error, 1e-13);
}

TEST(SparseSolver, CountsAndLeavesOutTheMotionsOfFloatingBodies) {
  const std::vector<std::pair<WholeMatrix, int>> cases{{springGrid(30, 30), 1},
                                                       {springGrid(50, 1, 1, 0), 1},
                                                       {sideBySide(springGrid(9, 9), 5), 5},
                                                       {beam(500), 2},
                                                       {sideBySide(beam(100), 4), 8}};
  for (const auto& [a, nullity] : cases) {
    for (const MatrixKind kind :
         {MatrixKind::semidefinite, MatrixKind::indefinite, MatrixKind::nonsymmetric}) {
      const Outcome outcome = solveBalanced(a, kind);
      EXPECT_LT(outcome.residual, 1e-8);
      EXPECT_EQ(outcome.nullPivots, nullity);
      EXPECT_EQ(outcome.negativePivots, 0);
    }
  }
}

TEST(SparseSolver, SolvesASystemWithHundredsOfNullVectors) {
  constexpr int kSide = 20;  // a curl on a grid's edges, which gradients do not excite
  WholeMatrix a(2 * kSide * kSide);
  for (int i = 0; i + kSide < kSide * kSide; ++i) {
    if ((i + 1) % kSide == 0) continue;
    addSquare(a, 1 + 0.5 * noise(i),
              {{2 * i, 1}, {2 * i + 3, 1}, {2 * (i + kSide), -1}, {2 * i + 1, -1}});
  }
  const Outcome outcome = solveBalanced(a, MatrixKind::semidefinite);
  EXPECT_LT(outcome.residual, 1e-9);
  EXPECT_LT(outcome.error, 1e3);
  if (isMumps()) {
    EXPECT_EQ(outcome.nullPivots, 2 * kSide * kSide - (kSide - 1) * (kSide - 1));
  }
}

TEST(SparseSolver, DoesNotAmplifyAnUnbalancedLoad) {
  const WholeMatrix a = springGrid(30, 30);
  const DealtMatrix dealt(a);
  SparseSolver solver(dealt.rows(), MatrixKind::semidefinite);
  solver.factor();
  EXPECT_LT(largestDifference(dealt.solve(solver, Values(900, 1)), Values(900)), 1e4);
}

TEST(SparseSolver, FindsNoNullVectorInASlenderCantilever) {
  WholeMatrix a = beam(2000);  // its condition is 1e14
  a[0][0] += 1e3;
  a[1][1] += 1e3;
  const Outcome outcome = solveBalanced(a, MatrixKind::semidefinite);
  EXPECT_EQ(outcome.nullPivots, 0);
  EXPECT_LT(outcome.residual, 1e-10);
}

TEST(SparseSolver, TakesWhatHasCancelledForNull) {
  WholeMatrix a = grounded(springGrid(5, 5));
  a.push_back({{25, 1e-17}});
  EXPECT_EQ(solveBalanced(a, MatrixKind::semidefinite).nullPivots, 0);
  EXPECT_EQ(solveBalanced(a, MatrixKind::semidefinite, Values(26, 4)).nullPivots, 1);
}

TEST(SparseSolver, TellsSingleRoundingFromANegativeEigenvalue) {
  if (!isMumps()) GTEST_SKIP() << "KLU2 counts no pivots";
  WholeMatrix a = springGrid(10, 10);
  a[0][0] -= 1e-7;
  EXPECT_EQ(solveBalanced(a, MatrixKind::semidefinite).negativePivots, 0);
  a[0][0] -= 0.1;
  const Outcome outcome = solveBalanced(a, MatrixKind::semidefinite);
  EXPECT_EQ(outcome.negativePivots, 1);
  EXPECT_LT(outcome.error, 1e-11);
}

TEST(SparseSolver, SolvesSaddlePointsInAnyUnits) {
  for (const double stiffness : {1e-20, 1.0, 1e20}) {
    for (const double diagonal : {0.0, -1e-25 / stiffness}) {
      const WholeMatrix a = constrained(stiffness, diagonal, 150);
      const DealtMatrix dealt(a);
      SparseSolver solver(dealt.rows(), MatrixKind::indefinite);
      solver.factor();
      Values exact = randomValues(a.size());
      for (std::size_t i = 400; i < a.size(); ++i) exact[i] *= stiffness;
      Values x = dealt.solve(solver, times(a, exact));
      x.resize(400);
      EXPECT_LT(largestDifference(x, exact), 1e-10) << stiffness << ' ' << diagonal;
      EXPECT_EQ(solver.nullPivots(), 0);
      EXPECT_EQ(solver.negativePivots(), isMumps() ? 150 : 0);
    }
  }
}

// All pivots of the first half are delayed, which needs far more room than the analysis foresees.
TEST(SparseSolver, SolvesASystemWithNoDiagonalAtAll) {
  const WholeMatrix grid = grounded(springGrid(10, 10, 10));
  WholeMatrix a(2000);
  for (int i = 0; i < 1000; ++i) {
    for (const auto& [j, value] : grid[i]) a[i][1000 + j] = a[1000 + j][i] = value;
  }
  const Outcome outcome = solveBalanced(a, MatrixKind::indefinite);
  EXPECT_LT(outcome.error, 1e-9);
  EXPECT_EQ(outcome.negativePivots, isMumps() ? 1000 : 0);
}

TEST(SparseSolver, IsNotMisledByPenalties) {
  WholeMatrix a = springGrid(12, 12);
  for (int i = 0; i < 12; ++i) a[i][i] += 1e30;
  for (const MatrixKind kind :
       {MatrixKind::semidefinite, MatrixKind::indefinite, MatrixKind::nonsymmetric}) {
    const Outcome outcome = solveBalanced(a, kind);
    EXPECT_LT(outcome.error, 1e-12);
    EXPECT_EQ(outcome.nullPivots, 0);
  }
}

TEST(SparseSolver, DropsTheColumnsOfFixedRowsIfSymmetric) {
  WholeMatrix kept = springGrid(8, 8);
  WholeMatrix dropped = kept;
  for (const int fixed : {0, 29, 63}) {
    for (auto& entry : kept[fixed]) entry.second = entry.first == fixed ? 2 : 0;
    for (auto& row : dropped) row.erase(fixed);
    dropped[fixed] = {{fixed, 2.0}};
  }
  const DealtMatrix dealt(kept);
  SparseSolver solver(dealt.rows(), MatrixKind::semidefinite);
  solver.factor();
  const Values exact = randomValues(64);
  EXPECT_LT(largestDifference(dealt.solve(solver, times(dropped, exact)), exact), 1e-12);
  EXPECT_LT(solveBalanced(kept, MatrixKind::nonsymmetric).error, 1e-12);
}

TEST(SparseSolver, SolvesConvectionWithRowsInAnyScale) {
  WholeMatrix a = grounded(springGrid(15, 15));
  for (int i = 2; i < 225; ++i) {
    a[i][i] += 3;
    a[i][i - 2] -= 3;
    for (auto& entry : a[i]) entry.second *= std::pow(10.0, 20 * noise(i));
  }
  const Outcome outcome = solveBalanced(a, MatrixKind::nonsymmetric);
  EXPECT_LT(outcome.error, 1e-11);
  EXPECT_EQ(outcome.nullPivots, 0);
}

TEST(SparseSolver, FactorsAgainWithAnotherDiagonal) {
  const WholeMatrix a = springGrid(10, 10);
  const DealtMatrix dealt(a);
  SparseSolver solver(dealt.rows(), MatrixKind::indefinite);
  for (const double shift : {0.3, 0.0, -0.01}) {
    solver.factor(dealt.ownPart(Values(100, shift)));
    WholeMatrix shifted = a;
    for (int i = 0; i < 100; ++i) shifted[i][i] += shift;
    const Values b = times(shifted, randomValues(100));
    EXPECT_LT(largestDifference(times(shifted, dealt.solve(solver, b)), b), 1e-11);
    EXPECT_EQ(solver.nullPivots(), shift == 0 ? 1 : 0);
    EXPECT_EQ(solver.negativePivots(), isMumps() && shift < 0 ? 1 : 0);
  }
}

TEST(SparseSolver, AddsToWhatItKeepsAndRepeatsExactlyInSilence) {
  const DealtMatrix dealt(springGrid(12, 12, 12));
  const auto solve = [&](double keep) {
    SparseSolver solver(dealt.rows(), MatrixKind::semidefinite);
    solver.factor();
    return dealt.solve(solver, randomValues(1728), keep, 4);
  };
  testing::internal::CaptureStdout();
  Values x = solve(0);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  for (double& entry : x) entry += 2;
  EXPECT_EQ(solve(0.5), x);
}

TEST(SparseSolver, RefusesNanOnEveryRank) {
  WholeMatrix a = springGrid(5, 5);
  a[3][3] = NAN;
  EXPECT_THROW(solveBalanced(a, MatrixKind::semidefinite), InputError);
}

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
TEST(SparseSolver, RefusesOnEveryRankWhenOneRunsOutOfMemory) {
  const DealtMatrix dealt(springGrid(36, 36, 36));
  SparseSolver solver(dealt.rows(), MatrixKind::semidefinite);
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmData:";) {
  }
  rlim_t kilobytes = 0;
  status >> kilobytes;
  rlimit before{};
  getrlimit(RLIMIT_DATA, &before);
  const rlimit tight{1024 * (kilobytes + 20000), before.rlim_max};
  const Communicator& comm = dealt.rows().rows.comm;
  if (comm.rank() == (isMumps() && comm.size() > 2 ? 1 : 0)) setrlimit(RLIMIT_DATA, &tight);
  std::string complaint;
  try {
    solver.factor();
  } catch (const InputError& error) {
    complaint = error.what();
  }
  setrlimit(RLIMIT_DATA, &before);
  EXPECT_NE(complaint.find("out of memory"), std::string::npos) << complaint;
}
#endif

TEST(SparseSolver, MayBeDroppedByOneRankAfterAnother) {
  const DealtMatrix dealt(springGrid(isMumps() ? 36 : 6, 36, isMumps() ? 36 : 6));
  const Communicator& comm = dealt.rows().rows.comm;
  auto solver = std::make_unique<SparseSolver>(dealt.rows(), MatrixKind::semidefinite);
  solver->factor();
  for (int rank = 0; rank < comm.size(); ++rank) {
    if (rank == comm.rank()) solver.reset();
    EXPECT_EQ(comm.sum(solver == nullptr ? 1 : 0), rank + 1);
  }
}

TEST(SparseSolver, MayOutliveMpi) {
  static std::unique_ptr<SparseSolver> solver;  // a failure shows in the exit status
  const DealtMatrix dealt(springGrid(5, 5));
  solver = std::make_unique<SparseSolver>(dealt.rows(), MatrixKind::semidefinite);
  solver->factor();
  EXPECT_EQ(solver->nullPivots(), 1);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
