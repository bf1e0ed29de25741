#include <gtest/gtest.h>

#include <cmath>

#include "cli/Diagnosis.hpp"
#include "cli/Krylov.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe::Cli {
namespace {

LinearSystem systemOf(GlobalIndex unknowns, std::vector<MatrixEntry> entries) {
  Problem problem;
  problem.unknowns = unknowns;
  problem.entries = std::move(entries);
  return assemble(std::move(problem), MPI_COMM_SELF);
}

/// A solver for the identity that gets only a share of the solution, in 5 iterations.
Pass inexactPass(double share) {
  return [share](const Vector& b, Vector& x, const StoppingRule&) {
    x.update(share, b, 0);
    return PassResult{5};
  };
}

Convergence solveWith(const LinearSystem& system, const Pass& pass, const StoppingRule& stop) {
  Vector x(system.matrix->getRowMap());
  return solveToTolerance(*system.matrix, *system.rhs->getVector(0), x, pass, stop);
}

TEST(SolveToTolerance, GoesOnWhileTheTrueResidualIsTooLarge) {
  const Convergence result = solveWith(systemOf(1, {{0, 0, 1}}), inexactPass(0.999), {1e-8, 100});
  EXPECT_TRUE(result.converged);
  EXPECT_EQ(result.iterations, 15);
  EXPECT_NEAR(result.residual, 1e-9, 1e-12);
}

TEST(SolveToTolerance, TakesLoadsWhoseSquaresVanishOrOverflow) {
  const LinearSystem system = systemOf(1, {{0, 0, 1}});
  for (const double load : {1e-200, 1e200}) {
    Vector b(system.matrix->getRowMap());
    Vector x(b.getMap());
    b.putScalar(load);
    EXPECT_TRUE(solveToTolerance(*system.matrix, b, x, inexactPass(0.999), {1e-8, 100}).converged);
    EXPECT_NEAR(x.normInf() / load, 1, 1e-8);
  }
}

TEST(SolveToTolerance, StopsWhenAPassDoesNotHelpOrIterationsRunOut) {
  const LinearSystem identity = systemOf(1, {{0, 0, 1}});
  const Convergence stalled = solveWith(identity, inexactPass(0.01), {1e-8, 100});
  EXPECT_FALSE(stalled.converged);
  EXPECT_EQ(stalled.iterations, 5);
  const Convergence spent = solveWith(identity, inexactPass(0.5), {1e-8, 10});
  EXPECT_FALSE(spent.converged);
  EXPECT_DOUBLE_EQ(spent.residual, 0.25);
}

TEST(SolveToTolerance, AcceptsTheRoundingFloorOnlyNearTheTolerance) {
  // The solution is 2^30 (1, 1). Missing it by one unit in the last place leaves a residual of
  // 2e-7.
  const double coupling = -1 + 0x1p-30;
  const LinearSystem system =
      systemOf(2, {{0, 0, 1}, {0, 1, coupling}, {1, 0, coupling}, {1, 1, 1}});
  const Pass nearlyExact = [](const Vector& b, Vector& x, const StoppingRule&) {
    if (b.meanValue() == 1) {
      x.putScalar(0x1p30);
      x.replaceLocalValue(0, std::nextafter(0x1p30, 0x1p31));
    }
    return PassResult{5};
  };
  const Convergence near = solveWith(system, nearlyExact, {1e-8, 100});
  EXPECT_TRUE(near.converged && near.atRoundingFloor);
  EXPECT_GT(near.residual, 1e-8);
  EXPECT_EQ(near.iterations, 5);
  EXPECT_FALSE(solveWith(system, nearlyExact, {1e-10, 100}).converged);
}

TEST(ConvergenceFactor, IsTheSpectralRadiusOfTheIteration) {
  const LinearSystem matrix = systemOf(2, {{0, 0, 1}, {1, 1, 100}});
  const LinearSystem cycle = systemOf(2, {{0, 0, 0.9}, {1, 1, 0.004}});
  EXPECT_NEAR(convergenceFactor(*matrix.matrix, *cycle.matrix), 0.6, 1e-10);
}

TEST(KrylovPass, TellsAnIndefiniteMatrixFromAnIndefinitePreconditioner) {
  const LinearSystem definite = systemOf(2, {{0, 0, 1}, {1, 1, 1}});
  const LinearSystem indefinite = systemOf(2, {{0, 0, 1}, {1, 1, -3}});
  const auto run = [](Krylov krylov, const LinearSystem& system, const LinearSystem& cycle) {
    return solveWith(system, krylovPass(krylov, *system.matrix, *cycle.matrix), {});
  };
  EXPECT_EQ(run(Krylov::kCg, indefinite, definite).breakdown, Breakdown::kIndefiniteMatrix);
  EXPECT_EQ(run(Krylov::kCg, definite, indefinite).breakdown, Breakdown::kIndefinitePreconditioner);
  EXPECT_EQ(run(Krylov::kFcg, indefinite, definite).breakdown, Breakdown::kIndefiniteMatrix);
  EXPECT_TRUE(run(Krylov::kMinres, indefinite, definite).converged);
  EXPECT_TRUE(run(Krylov::kGmres, definite, indefinite).converged);
}

}  // namespace
}  // namespace MueLuAMGe::Cli
