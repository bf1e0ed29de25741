#include <gmock/gmock.h>

#include <cmath>

#include "MueLuAMGe/Solve.hpp"
#include "cli/commands/Diagnosis.hpp"
#include "options/TrilinosMessage.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"
#include "solve/Krylov.hpp"
#include "solve/Rendezvous.hpp"

namespace MueLuAMGe::Cli {
namespace {

LinearSystem systemOf(GlobalIndex unknowns, std::vector<MatrixEntry> entries,
                      MPI_Comm comm = MPI_COMM_SELF) {
  Problem problem;
  if (Communicator(comm).rank() == 0) {
    problem.unknowns = unknowns;
    problem.entries = std::move(entries);
  }
  return assemble(std::move(problem), comm);
}

/// The identity on constant vectors, with no row that fixes its unknown.
LinearSystem averaging() {
  return systemOf(2, {{0, 0, .75}, {0, 1, .25}, {1, 0, .25}, {1, 1, .75}});
}

/// A solver for that which gets only a share of the solution, in 5 iterations.
OwnSolver inexactPass(double share) {
  return [share](const MultiVector& b, MultiVector& x, SolveLimits) {
    x.update(share, b, 0);
    return 5;
  };
}

Convergence solveWith(const LinearSystem& system, const OwnSolver& solver,
                      const SolveLimits& stop) {
  OneColumn x(system.matrix->getRowMap());
  return MueLuAMGe::solve(*system.matrix, solver, *system.rhs, x, stop).columns[0];
}

TEST(Refinement, GoesOnWhileTheTrueResidualIsTooLarge) {
  const Convergence result = solveWith(averaging(), inexactPass(0.999), {1e-8, 100});
  EXPECT_TRUE(result.converged);
  EXPECT_EQ(result.iterations, 15);
  EXPECT_NEAR(result.residual, 1e-9, 1e-12);
}

TEST(Refinement, TakesLoadsWhoseSquaresVanishOrOverflow) {
  const LinearSystem system = averaging();
  for (const double load : {1e-200, 1e200}) {
    OneColumn b(system.matrix->getRowMap());
    OneColumn x(b.getMap());
    b.putScalar(load);
    EXPECT_TRUE(MueLuAMGe::solve(*system.matrix, inexactPass(0.999), b, x, {1e-8, 100}).converged);
    EXPECT_NEAR(x.normInf() / load, 1, 1e-8);
  }
}

TEST(Refinement, StopsWhenAPassDoesNotHelpOrIterationsRunOut) {
  const LinearSystem identity = averaging();
  const Convergence stalled = solveWith(identity, inexactPass(0.01), {1e-8, 100});
  EXPECT_FALSE(stalled.converged);
  EXPECT_EQ(stalled.iterations, 5);
  const Convergence spent = solveWith(identity, inexactPass(0.5), {1e-8, 10});
  EXPECT_FALSE(spent.converged);
  EXPECT_DOUBLE_EQ(spent.residual, 0.25);
}

TEST(Refinement, AcceptsWhatRoundingExplainsAtAnyToleranceAndNoMore) {
  // The solution is 2^30 (1, 1). Missing it by one unit in the last place leaves a residual of
  // 2e-7.
  const double coupling = -1 + 0x1p-30;
  const LinearSystem system =
      systemOf(2, {{0, 0, 1}, {0, 1, coupling}, {1, 0, coupling}, {1, 1, 1}});
  const auto missingBy = [](double places) -> OwnSolver {
    return [places](const MultiVector& b, MultiVector& x, SolveLimits) {
      if (b.getVector(0)->meanValue() == 1) {
        x.putScalar(0x1p30);
        x.replaceLocalValue(0, 0, 0x1p30 + places * 0x1p-22);
      }
      return 5;
    };
  };
  for (const double tolerance : {1e-8, 1e-14}) {
    const Convergence near = solveWith(system, missingBy(1), {tolerance, 100});
    EXPECT_TRUE(near.converged && near.atRoundingFloor);
    EXPECT_GT(near.residual, 1e-8);
    EXPECT_EQ(near.iterations, 5);
    EXPECT_FALSE(solveWith(system, missingBy(30), {tolerance, 100}).converged);
  }
}

TEST(ConvergenceFactor, IsTheSpectralRadiusOfTheIteration) {
  const LinearSystem matrix = systemOf(2, {{0, 0, 1}, {1, 1, 100}});
  const LinearSystem cycle = systemOf(2, {{0, 0, 0.9}, {1, 1, 0.004}});
  EXPECT_NEAR(convergenceFactor(*matrix.matrix, *cycle.matrix), 0.6, 1e-10);
}

TEST(BelosPass, TellsAnIndefiniteMatrixFromAnIndefinitePreconditioner) {
  const LinearSystem definite = averaging();
  const LinearSystem indefinite = systemOf(2, {{0, 0, 1}, {0, 1, .1}, {1, 0, .1}, {1, 1, -3}});
  const auto run = [](KrylovMethod method, const LinearSystem& system, const LinearSystem& cycle) {
    OneColumn x(system.matrix->getRowMap());
    return MueLuAMGe::solve(*system.matrix, *cycle.matrix, *system.rhs, x, {1e-8, 1000, method})
        .columns[0];
  };
  using Method = KrylovMethod;
  EXPECT_EQ(run(Method::cg, indefinite, definite).breakdown, Breakdown::indefiniteMatrix);
  EXPECT_EQ(run(Method::cg, definite, indefinite).breakdown, Breakdown::indefinitePreconditioner);
  EXPECT_EQ(run(Method::flexibleCg, indefinite, definite).breakdown, Breakdown::indefiniteMatrix);
  EXPECT_TRUE(run(Method::minres, indefinite, definite).converged);
  EXPECT_EQ(run(Method::minres, definite, indefinite).breakdown,
            Breakdown::indefinitePreconditioner);
  EXPECT_TRUE(run(Method::gmres, definite, indefinite).converged);
}

/// Unit springs in a row over all ranks, held at 20 and 100 by a penalty. The solution is linear.
struct Chain {
  static constexpr GlobalIndex kLast = 40;

  explicit Chain(double penalty, double drift = 0) {
    std::vector<MatrixEntry> entries{{0, 0, penalty}, {kLast, kLast, penalty}};
    for (GlobalIndex i = 0; i < kLast; ++i) {
      entries.insert(entries.end(), {{i, i, 1 - drift},
                                     {i, i + 1, drift - 1},
                                     {i + 1, i, -1 - drift},
                                     {i + 1, i + 1, 1 + drift}});
    }
    matrix = systemOf(kLast + 1, entries, MPI_COMM_WORLD).matrix;
    const auto map = matrix->getRowMap();
    jacobi = Teuchos::rcp(new CrsMatrix(map, 1));
    exact = OneColumn(map);
    b = OneColumn(map);
    for (GlobalOrdinal i = 0; i <= kLast; ++i) {
      if (!map->isNodeGlobalElement(i)) continue;
      const bool isEnd = i == 0 || i == kLast;
      const double inverse = 1 / (isEnd ? penalty : 2);
      jacobi->insertGlobalValues(i, 1, &inverse, &i);
      exact.replaceGlobalValue(i, 20.0 + 2 * i);
      b.replaceGlobalValue(i, isEnd ? penalty * (20.0 + 2 * i) : 4 * drift);
    }
    jacobi->fillComplete();
  }

  double errorOf(OneColumn x) const {
    x.update(-1, exact, 1);
    return x.normInf();
  }

  Teuchos::RCP<CrsMatrix> matrix;
  Teuchos::RCP<CrsMatrix> jacobi;
  OneColumn b;
  OneColumn exact;
};

TEST(Solve, IsAccurateForAnyPenaltyAndMayOverwriteTheLoad) {
  for (const double penalty : {1e12, 1e30, 1e200}) {
    const Chain chain(penalty);
    OneColumn x(chain.b, Teuchos::Copy);
    const SolveResult result = MueLuAMGe::solve(*chain.matrix, *chain.jacobi, x, x);
    EXPECT_TRUE(result.converged && result.method == KrylovMethod::cg) << result.failure;
    EXPECT_LT(result.residual, 1e-15);
    EXPECT_LT(chain.errorOf(x), 1e-6) << penalty;
  }
}

TEST(Solve, MakesTheCallersOwnSolverAccurate) {
  const Chain chain(1e30);
  const OwnSolver own = [&](const MultiVector& b, MultiVector& x, SolveLimits limits) {
    const Pass cg = belosPass(KrylovMethod::cg, *chain.matrix, *chain.jacobi);
    return cg(*b.getVector(0), *x.getVectorNonConst(0), {limits}).iterations;
  };
  OneColumn alone(chain.b.getMap());
  own(chain.b, alone, {});
  EXPECT_GT(chain.errorOf(alone), 10);
  OneColumn x(chain.b.getMap());
  EXPECT_TRUE(MueLuAMGe::solve(*chain.matrix, own, chain.b, x).converged);
  EXPECT_LT(chain.errorOf(x), 1e-6);
  const SolveResult cut = MueLuAMGe::solve(*chain.matrix, own, chain.b, x, {1e-8, 3});
  EXPECT_EQ(cut.cause, Failure::iterationLimit);
  EXPECT_THAT(cut.failure, testing::HasSubstr("raise the limit"));
}

TEST(Solve, WordsItsRemedyWithTheCallersNames) {
  const Chain chain(1e30);
  OneColumn x(chain.b.getMap());
  SolveOptions options{1e-8, 3};
  options.names.maxIterations = "MAXIT";
  EXPECT_THAT(MueLuAMGe::solve(*chain.matrix, *chain.jacobi, chain.b, x, options).failure,
              testing::HasSubstr("raise MAXIT"));
}

TEST(Solve, EndsMinresWhereRoundingHoldsTheResidual) {
  const Chain chain(1e8);
  OneColumn x(chain.b.getMap());
  const SolveResult result = MueLuAMGe::solve(*chain.matrix, *chain.jacobi, chain.b, x,
                                              {1e-20, 1000, KrylovMethod::minres});
  EXPECT_TRUE(result.converged) << result.failure;
  EXPECT_LT(result.iterations, 500);
}

TEST(Solve, TakesGmresForAMatrixThatIsNotSymmetricAndRefusesCg) {
  const Chain chain(1e30, 0.1);
  OneColumn x(chain.b.getMap());
  EXPECT_EQ(MueLuAMGe::solve(*chain.matrix, *chain.jacobi, chain.b, x).method, KrylovMethod::gmres);
  EXPECT_LT(chain.errorOf(x), 1e-5);
  EXPECT_THAT(MueLuAMGe::solve(*chain.matrix, *chain.jacobi, chain.b, x, {1e-8, 3}).failure,
              testing::Not(testing::HasSubstr("definite")));
  EXPECT_THROW(
      MueLuAMGe::solve(*chain.matrix, *chain.jacobi, chain.b, x, {1e-8, 9, KrylovMethod::cg}),
      InputError);
}

TEST(Solve, RefusesVectorsThatDoNotFitAndLoadsThatAreNotFinite) {
  const Chain chain(1e8);
  MultiVector two(chain.b.getMap(), 2);
  EXPECT_THROW(MueLuAMGe::solve(*chain.matrix, *chain.jacobi, chain.b, two), InputError);
  two.putScalar(NAN);
  EXPECT_THROW(MueLuAMGe::solve(*chain.matrix, *chain.jacobi, two, two), InputError);
}

TEST(IndefiniteMatrix, KeepsItsTypeOnEveryRank) {
  const Communicator world(MPI_COMM_WORLD);
  const auto failOnLastRank = [&] {
    if (world.rank() + 1 == world.size()) throw IndefiniteMatrix("no");
  };
  EXPECT_THROW(world.together(failOnLastRank), IndefiniteMatrix);
}

TEST(RefusalOf, ReturnsWhatAllRanksThrow) {
  EXPECT_EQ(refusalOf(MPI_COMM_WORLD, [] { throw InputError("no"); }), "no");
  EXPECT_EQ(refusalOf(MPI_COMM_WORLD, [] {}), "");
}

TEST(TrilinosMessage, LosesItsTraceAndKeepsItsWords) {
  EXPECT_EQ(
      withoutThrowSite("a.hpp:3:\n\nThrow number = 1\n\nThrow test that evaluated to true: x"
                       "\n\nMueLu::Level::Get(): no\n data [0x5f]\n during request for data P"),
      "no data");
}

}  // namespace
}  // namespace MueLuAMGe::Cli
