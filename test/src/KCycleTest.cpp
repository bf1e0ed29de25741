#include <BelosBlockCGSolMgr.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>

#include "Flexible.hpp"
#include "MueLuAMGe/KCycle.hpp"
#include "cycle/Cycle.hpp"

namespace MueLuAMGe::Testing {
namespace {

LinearSystem laplaceGrid(int side = 48) {
  return Chen::rotatedAnisotropy(side, 0, MPI_COMM_WORLD, 1);
}

ParameterList plainAggregation(const char* cycle) {
  ParameterList list;
  list.set("multigrid algorithm", "unsmoothed").set("verbosity", "none");
  list.set("coarse: max size", 20).set("cycle type", cycle);
  list.set("use kokkos refactor", false);  // whose aggregates depend on timing
  return list;
}

ParameterList repartitioned(ParameterList list, const LinearSystem& system, bool rebalancesP) {
  list.set("repartition: enable", true).set("repartition: start level", 1);
  list.set("repartition: min rows per proc", 100)
      .set("repartition: rebalance P and R", rebalancesP);
  addUserData(system, list);
  return list;
}

double distanceOfCycles(const Operator& a, const Operator& b) {
  const MultiVector load = randomVector(a.getDomainMap(), 3);
  return relativeDistance(times(a, load), times(b, load));
}

TEST(KrylovSteps, SolveAMatrixWithTwoEigenvaluesAndSurviveAZeroLoad) {
  const KrylovSteps steps(Communicator(MPI_COMM_WORLD), 2, 2);
  const auto solve = [&](const std::vector<double>& b) {
    const Vector x = zeros<double>("x", 2);
    steps.solve(borrow(b), x, [](const ConstVector& load, const Vector& step, const Vector& image) {
      combine(1, load, 0, step, 2);
      combine(7, load, 0, image, 2);
      combine(2, load, 0, image, 1);
    });
    return download(x);
  };
  EXPECT_THAT(solve({2, 21}), testing::Pointwise(testing::DoubleNear(1e-12), {1.0, 3.0}));
  EXPECT_THAT(solve({2, 0}), testing::ElementsAre(1, 0));
  EXPECT_THAT(solve({0, 0}), testing::ElementsAre(0, 0));
}

/// A level whose matrix and smoother are the identity.
struct CountingLevel : CycleLevel {
  explicit CountingLevel(int count) : rows(count) {}

  int size() const override { return rows; }
  Vector newVector() const override { return zeros<double>("vector", rows); }
  void enter(const ConstVector& b, const Vector& own) const override {
    combine(1, b, 0, own, rows);
  }
  void leave(const ConstVector& own, const Vector& x) const override { enter(own, x); }
  void multiply(const ConstVector& /*b*/, const Vector& x, const Vector& image) const override {
    enter(x, image);
  }
  void run(const ConstVector& b, const Vector& x, const SolveOnRows& below) const override {
    ++runs;
    enter(b, x);
    below(upload("load", std::vector<double>(rows, 1.0)), newVector());
  }

  int rows;
  mutable int runs = 0;
};

TEST(KCycle, KeepsTheWorkLinearWhereLevelsShrinkSlowly) {
  constexpr int kRows = 1000;
  std::vector<std::shared_ptr<const CycleLevel>> levels;
  for (int rows = kRows; rows > 3; rows = rows * 4 / 5)
    levels.push_back(std::make_shared<CountingLevel>(rows));
  Cycle cycle(levels, [](const ConstVector&, const Vector&) {});
  cycle.accelerate(std::vector(levels.size(), Communicator(MPI_COMM_WORLD)));
  cycle.apply(upload("load", std::vector<double>(kRows, 1.0)), levels[0]->newVector());
  const auto runsOf = [](const auto& level) {
    return dynamic_cast<const CountingLevel&>(*level).runs;
  };
  for (const auto& level : levels) EXPECT_LE(runsOf(level) * level->size(), 2 * kRows);
  EXPECT_GT(runsOf(levels.back()), 100);
}

TEST(KCycle, OnBlocksIsThatOnMueLusLevels) {
  const LinearSystem system = laplaceGrid();
  for (const char* method : {"aligned-aggregation", "spectral"}) {
    for (const char* smoother : {"gauss-seidel", "chebyshev"}) {
      const auto blocks = setUp(system, preset(method, {{"cycle type", "K"},
                                                        {"smoother: precision", "double"},
                                                        {"smoother: method", smoother}}));
      ASSERT_GT(report(*blocks).levels.size(), 2U);
      EXPECT_LT(distanceOfCycles(*blocks, *createKCycle(blocks->GetHierarchy())), 1e-9) << method;
    }
  }
}

TEST(KCycle, NearlyGivesPlainAggregationItsTwoLevelRate) {
  const LinearSystem system = laplaceGrid(60);
  const auto v = setUp(system, plainAggregation("V"));
  const auto k = setUp(system, plainAggregation("K"));
  EXPECT_TRUE(isKCycle(*k) && !isKCycle(*v));
  const int iterations = flexibleIterations(system, *k);
  EXPECT_LE(iterations, flexibleIterations(system, plainAggregation("V").set("max levels", 2)) + 3);
  EXPECT_LT(iterations, 0.8 * flexibleIterations(system, *v));
  EXPECT_LT(distanceOfCycles(*k, *createKCycle(v->GetHierarchy())), 1e-12);
}

TEST(KCycle, RunsOnFactoryListsAndOnEasyListsWithStockSmoothers) {
  const LinearSystem system = laplaceGrid();
  ParameterList stock;
  stock.sublist("Hierarchy")
      .set("cycle type", "K")
      .set("coarse: max size", 20)
      .set("verbosity", "none");
  stock.sublist("Hierarchy").sublist("All").set("P", "SaPFactory");
  ParameterList easy = plainAggregation("K").set("multigrid algorithm", "spectral");
  easy.set("smoother: type", "CHEBYSHEV").sublist("smoother: params").set("chebyshev: degree", 3);
  for (const ParameterList& list : {stock, easy}) {
    const auto cycle = setUp(system, list);
    EXPECT_TRUE(isKCycle(*cycle));
    EXPECT_LE(flexibleIterations(system, *cycle), 11);
  }
}

TEST(KCycle, OnTwoRepartitionedLevelsIsMueLusVCycle) {
  const LinearSystem system = laplaceGrid();
  for (const bool rebalancesP : {false, true}) {
    ParameterList list = repartitioned(plainAggregation("V"), system, rebalancesP);
    const auto v = setUp(system, list.set("max levels", 2));
    EXPECT_LT(distanceOfCycles(*createKCycle(v->GetHierarchy()), *v), 1e-12);
  }
}

TEST(KCycle, ConvergesAsUsualWhereRanksAreDropped) {
  const LinearSystem system = laplaceGrid();
  const Communicator world(MPI_COMM_WORLD);
  const int spread = flexibleIterations(system, plainAggregation("K"));
  for (const bool rebalancesP : {false, true}) {
    const auto cycle = setUp(system, repartitioned(plainAggregation("K"), system, rebalancesP));
    auto& hierarchy = *cycle->GetHierarchy();
    const int levels = hierarchy.GetGlobalNumLevels();
    EXPECT_EQ(world.any(hierarchy.GetNumLevels() < levels), world.size() > 1);
    EXPECT_NEAR(flexibleIterations(system, *cycle), spread, 3);
  }
}

TEST(FlexibleCg, TakesTheStepsOfCgWithAFixedPreconditioner) {
  const LinearSystem system = laplaceGrid();
  const auto cycle = setUp(system, plainAggregation("V"));
  EXPECT_EQ(flexibleIterations(system, *cycle), iterationsOf(system, *cycle));
}

TEST(FlexibleCg, TakesTheListsOfBelosCgAndNamesWhatItIgnores) {
  const LinearSystem system = laplaceGrid();
  const auto cycle = setUp(system, plainAggregation("V"));
  const auto iterationsWith = [&](const ParameterList& list) {
    FlexibleCg solver(problemOf(system, *cycle), Teuchos::parameterList(list));
    solver.solve();
    return solver.getNumIters();
  };
  const int usual = iterationsOf(system, *cycle);
  for (const ParameterList& list :
       {*Belos::PseudoBlockCGSolMgr<Scalar, MultiVector, Operator>().getValidParameters(),
        *Belos::BlockCGSolMgr<Scalar, MultiVector, Operator>().getValidParameters()}) {
    EXPECT_EQ(iterationsWith(list), usual);
    EXPECT_NO_THROW(list.validateParameters(*FlexibleCg().getValidParameters()));
  }
  EXPECT_GT(iterationsWith(ParameterList().set("Residual Scaling", "None")), usual);
  const auto log = Teuchos::rcp(new std::ostringstream);
  ParameterList forGmres;
  forGmres.set("Maximum Restarts", 5).set("Verbosity", Belos::Warnings);
  EXPECT_EQ(iterationsWith(forGmres.set("Output Stream", RCP<std::ostream>(log))), usual);
  if (Communicator(MPI_COMM_WORLD).rank() > 0) return;
  EXPECT_THAT(log->str(), HasSubstr("ignores \"Maximum Restarts\""));
}

TEST(FlexibleCg, SolvesEachColumnFromItsOwnGuess) {
  LinearSystem system = laplaceGrid();
  system.rhs = Teuchos::rcp(new MultiVector(system.matrix->getRowMap(), 3));
  system.rhs->randomize();
  system.rhs->getVectorNonConst(1)->putScalar(0);
  const auto cycle = setUp(system, aligned());
  const auto problem = problemOf(system, *cycle);
  problem->getLHS()->getVectorNonConst(2)->putScalar(1);
  problem->setProblem();
  registerFlexibleCg<Scalar, MultiVector, Operator>();
  const auto parameters = Teuchos::parameterList();
  parameters->set("Num Blocks", 3).set("Verbosity", Belos::Errors);
  parameters->set("Implicit Residual Scaling", "None");
  const auto solver =
      Belos::SolverFactory<Scalar, MultiVector, Operator>().create("Flexible CG", parameters);
  solver->setProblem(problem);
  EXPECT_EQ(solver->solve(), Belos::Converged);
  EXPECT_LE(solver->achievedTol(), 1e-8);
  MultiVector residual = times(*system.matrix, *problem->getLHS());
  residual.update(-1, *system.rhs, 1);
  for (const int column : {0, 1, 2}) EXPECT_LT(residual.getVector(column)->norm2(), 2e-8);
}

TEST(FlexibleCg, ReportsTheIterationLimitBadParametersAndAnIndefiniteMatrix) {
  const LinearSystem system = laplaceGrid();
  const auto cycle = setUp(system, aligned());
  const auto only = [](const char* name, int value) {
    return Teuchos::parameterList(ParameterList().set(name, value));
  };
  FlexibleCg solver(problemOf(system, *cycle), only("Maximum Iterations", 2));
  EXPECT_EQ(solver.solve(), Belos::Unconverged);
  EXPECT_EQ(solver.getNumIters(), 2);
  EXPECT_THROW(solver.setParameters(only("Num Blocks", 0)), InputError);
  EXPECT_THROW(FlexibleCg().solve(), InputError);
  Model negative(Gallery::diffusion(Gallery::Box({9, 9}, Gallery::kAllFaces)));
  negative.editRow = [](GlobalIndex row, auto& entries) { entries[row] -= 10; };
  const LinearSystem bad = negative.build();
  EXPECT_THROW(flexibleIterations(bad, *bad.matrix), Belos::BelosError);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
