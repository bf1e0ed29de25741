// The default method far from plain problems, and on partitions that do not suit it.

#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "Findings.hpp"
#include "MueLuAMGe/Inspection.hpp"
#include "MueLuAMGe/Quality.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe::Testing {
namespace {

constexpr int kSide = 9;
constexpr int kLayers = 12;

/// Cells that get flatter by a factor of 3 with each layer towards z = 0.
Problem elasticLayer() {
  Gallery::Box box({kSide, kSide, kLayers}, Gallery::kLowX);
  box.bend = [](Gallery::Point x) {
    return Gallery::Point{x[0], x[1], std::pow(3, kLayers * (x[2] - 1)) / 6};
  };
  return Gallery::elasticity(box, Gallery::Elasticity());
}

Problem incompressibleCore() {
  return Gallery::elasticity(Gallery::Box({12, 12, 12}, Gallery::kLowX), [](const auto& cell) {
    const auto isInner = [](double x) { return std::abs(x - 0.5) < 0.35; };
    const bool isCore = std::all_of(cell.centre.begin(), cell.centre.end(), isInner);
    return Gallery::Elasticity{1, isCore ? 0.4999 : 0.3};
  });
}

int ownerAtRandom(GlobalIndex row, int ranks) { return static_cast<int>(scramble(row) % ranks); }

TEST(Domains, TakeTheModesThatTheCoarseLevelCannotAfford) {
  const Model model(incompressibleCore());
  const LinearSystem system = model.build();
  const Solve with(system);
  const Solve without(system, spectral({{"smoother: method", "gauss-seidel"}}));
  EXPECT_GT(figureOf(with.levels, "Schwarz domains"), 0);
  EXPECT_EQ(figureOf(without.levels, "Schwarz domains"), 0);
  EXPECT_LT(with.rows()[1], 0.8 * without.rows()[1]);
  EXPECT_LE(with.iterations, 35);
  EXPECT_LE(with.iterations, Solve(model.build(MPI_COMM_SELF)).iterations + 5);
  EXPECT_LT(asymmetry(*with.preconditioner), 1e-5);
  SolveResult result;
  EXPECT_LT(errorOf(system, *with.preconditioner, result), 1e-7);
  EXPECT_EQ(figureOf(Solve(Model(beam()).build()).levels, "Schwarz domains"), 0);
}

TEST(Domains, AreKeptWithTheBases) {
  const LinearSystem system = Model(incompressibleCore()).build();
  const Solve first(system, spectral({{"reuse: type", "bases"}}));
  reusePreconditioner(system.matrix, *first.preconditioner);
  EXPECT_EQ(figureOf(report(*first.preconditioner), "Schwarz domains"),
            figureOf(first.levels, "Schwarz domains"));
  EXPECT_NEAR(iterationsOf(system, *first.preconditioner), first.iterations, 1);
}

TEST(AnyPartition, TakesNearlyTheIterationsOfOneRank) {
  const auto inSlabs = [](GlobalIndex row, int ranks) {
    return static_cast<int>(row / 3 % (kLayers + 1) * ranks / (kLayers + 1));
  };
  const auto besideAnEmptyRank = [](GlobalIndex row, int ranks) {
    return ranks == 1 ? 0 : 1 + ownerAtRandom(row, ranks - 1);
  };
  for (const Problem& problem : {elasticLayer(), incompressibleCore(), square()}) {
    Model model(problem);
    const int expected = Solve(model.build(MPI_COMM_SELF)).iterations;
    EXPECT_LE(expected, 35);
    for (const auto owner : {+inSlabs, &ownerAtRandom, +besideAnEmptyRank}) {
      model.rowOwner = owner;
      EXPECT_LE(Solve(model.build()).iterations, std::max(1.3 * expected, expected + 5.0));
    }
  }
}

TEST(AnyPartition, StaysHiddenBehindTheOperator) {
  Model model(beam());
  model.rowOwner = ownerAtRandom;
  const LinearSystem system = model.build();
  const Map& rows = *system.matrix->getRowMap();
  const Solve moved(system, spectral({{"reuse: type", "bases"}}));
  Preconditioner& preconditioner = *moved.preconditioner;
  EXPECT_EQ(figureOf(moved.levels, "repartitioned"), rows.getComm()->getSize() > 1);
  EXPECT_TRUE(preconditioner.getDomainMap()->isSameAs(rows));
  EXPECT_TRUE(basisFunction(preconditioner, 1, 0)->getMap()->isSameAs(rows));
  EXPECT_TRUE(aggregateQuality(preconditioner, system.elements).field->getMap()->isSameAs(rows));
  EXPECT_LT(asymmetry(preconditioner), 1e-5);
  SolveResult result;
  EXPECT_LT(errorOf(system, preconditioner, result), 1e-7);
  reusePreconditioner(system.matrix, preconditioner);
  EXPECT_NEAR(iterationsOf(system, preconditioner), moved.iterations, 1);
  const Solve stayed(system, spectral({{"repartition: finest level", "false"}}));
  EXPECT_EQ(figureOf(stayed.levels, "repartitioned"), 0);
  EXPECT_EQ(figureOf(Solve(Model(beam()).build()).levels, "repartitioned"), 0);
}

TEST(AnyPartition, TakesTheCoordinatesAlong) {
  const Problem problem = beam();
  Model model(problem);
  model.rowOwner = [](GlobalIndex row, int ranks) { return ownerAtRandom(row / 3, ranks); };
  const auto iterationsOn = [&](MPI_Comm comm) {
    LinearSystem system = model.build(comm);
    system.elements = Elements();
    const Map& rows = *system.matrix->getRowMap();
    const auto nodes = static_cast<int>(system.rhs->getLocalLength() / 3);
    const auto points = Teuchos::rcp(new MultiVector(contiguousMap(nodes, rows), 3));
    const RowTable& table = problem.coordinates;
    for (std::size_t k = 0; k < table.rows.size(); ++k) {
      const int row = rows.getLocalElement(table.rows[k]);
      for (int axis = 0; row >= 0 && axis < 3; ++axis)
        points->replaceLocalValue(row / 3, axis, table.values[3 * k + axis]);
    }
    ParameterList list = spectral();
    list.sublist("user data").set("Coordinates", points);
    const Solve solve(system, list);
    EXPECT_EQ(figureOf(solve.levels, "smooth vectors"), 6);
    MueLu::ReuseTpetraPreconditioner(system.matrix,
                                     static_cast<MueLuOperator&>(*solve.preconditioner));
    EXPECT_EQ(figureOf(report(*solve.preconditioner), "smooth vectors"), 6);
    EXPECT_LT(iterationsOf(system, *solve.preconditioner), kNotSolved);
    return solve.iterations;
  };
  EXPECT_LE(iterationsOn(MPI_COMM_WORLD), iterationsOn(MPI_COMM_SELF) + 5);
}

TEST(AnyPartition, LeavesAFloatingBodyItsFreeMotions) {
  Model model(beam(0.3, Gallery::kNoFace));
  model.rowOwner = ownerAtRandom;
  const LinearSystem system = model.build();
  const MultiVector b = times(*system.matrix, randomVector(system.matrix->getRowMap(), 1));
  MultiVector x(b.getMap(), 1);
  const SolveResult result = solve(
      *system.matrix, *createPreconditioner(system.matrix, system.elements, spectral()), b, x);
  EXPECT_TRUE(result.converged);
  EXPECT_EQ(result.freeMotions, 6);
}

TEST(SafetyNet, FactorsOrSmoothsMoreWhereTheRateIsTooSlow) {
  LinearSystem system = Model(incompressibleCore()).build();
  for (const auto& [megabytes, rescue, loads] :
       {std::tuple("4000", "direct", 1), {"1", "schwarz", 1}, {"4000", "direct", 3}}) {
    const auto weak = createPreconditioner(
        system.matrix, system.elements,
        spectral({{"spectral: max modes", "1"}, {"coarse: max megabytes", megabytes}}));
    system.rhs = Teuchos::rcp(new MultiVector(system.rhs->getMap(), loads));
    for (int k = 0; k < loads; ++k)
      system.rhs->getVectorNonConst(k)->assign(randomVector(system.rhs->getMap(), k));
    SolveOptions options{1e-10, 250};
    SolveResult result;
    EXPECT_LT(errorOf(system, *weak, result, options), 1e-7) << rescue;
    EXPECT_TRUE(result.converged);
    EXPECT_EQ(result.rescue, rescue);
    EXPECT_THAT(result.warnings, testing::Contains(HasSubstr("out of reach")));
    options.mayRescue = false;
    errorOf(system, *weak, result, options);
    EXPECT_EQ(result.cause, Failure::iterationLimit);
    EXPECT_EQ(result.rescue, "");
  }
}

}  // namespace
}  // namespace MueLuAMGe::Testing
