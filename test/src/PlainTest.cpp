// Aggregates that need no eigenproblem, and the test that finds those which do.

#include "Findings.hpp"
#include "kernels/Device.hpp"

namespace MueLuAMGe::Testing {
namespace {

using Gallery::Box;
using Gallery::Cell;

LinearSystem spread(const std::function<Problem(Gallery::Share)>& make) {
  const Communicator world(MPI_COMM_WORLD);
  return assemble(make({world.rank(), world.size()}), MPI_COMM_WORLD);
}

template <class Tensor>
LinearSystem conductor(const Box& box, const Tensor& tensor) {
  return spread([&](Gallery::Share share) { return Gallery::diffusion(box, tensor, share); });
}

template <class Material>
LinearSystem solid(const Box& box, const Material& material) {
  return spread([&](Gallery::Share share) { return Gallery::elasticity(box, material, share); });
}

Box shakenCube(int side, unsigned fixedFaces = Gallery::kLowX) {
  Box box({side, side, side}, fixedFaces);
  box.distortion = 0.15;
  return box;
}

ParameterList listFor(const LinearSystem& system,
                      const std::vector<std::pair<std::string, std::string>>& options = {}) {
  ParameterList list = spectral(options);
  addUserData(system, list);
  return list;
}

/// Expects the solution of a factorization, and returns whether the finest level was plain.
bool solvesWithin(const LinearSystem& system, int iterations) {
  const Solve solve(system, listFor(system));
  EXPECT_LE(solve.iterations, iterations);
  EXPECT_LT(asymmetry(*solve.preconditioner), 1e-5);
  SolveResult result;
  EXPECT_LT(errorOf(system, *solve.preconditioner, result), 1e-7);
  return figureOf(solve.levels, "plain") > 0;
}

bool isOnRod(const Cell& cell) {
  return cell.index[1] % 5 == 2 && cell.index[2] % 4 == 1 && cell.index[0] % 9 > 1;
}

TEST(Plain, AreDiffusionAndEvenSolids) {
  Box box = shakenCube(18);
  EXPECT_TRUE(solvesWithin(conductor(box, Gallery::isotropic(1)), 12));
  EXPECT_TRUE(solvesWithin(solid(shakenCube(12), Gallery::Elasticity()), 18));
  box.layered = true;
  box.lengths = {1, 1, 0.1};
  EXPECT_TRUE(solvesWithin(conductor(box, Gallery::isotropic(1)), 20));
  box = shakenCube(10);
  box.tetrahedra = true;
  EXPECT_TRUE(solvesWithin(conductor(box, Gallery::isotropic(1)), 16));
  EXPECT_TRUE(solvesWithin(solid(box, Gallery::Elasticity()), 24));
  box = shakenCube(6);
  box.order = 3;
  EXPECT_TRUE(solvesWithin(conductor(box, Gallery::isotropic(1)), 20));
}

TEST(Plain, AggregatesFollowAnyContrast) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const auto tensor = [&](const Cell& cell) {
      const double draw =
          noise(scramble(seed) + cell.index[0] + 20 * (cell.index[1] + 20 * cell.index[2]));
      return Gallery::isotropic(seed % 2 == 0 ? std::pow(1e3, draw) : draw > 0.94 ? 1e6 : 1);
    };
    EXPECT_TRUE(solvesWithin(conductor(shakenCube(18), tensor), 22)) << seed;
  }
}

TEST(Plain, AFewBadAggregatesKeepAllTheirModes) {
  const auto tensor = [](const Cell& cell) {
    const bool isRod = cell.index[0] == 6 && cell.index[1] == 9 && cell.index[2] == 14;
    Gallery::Tensor rod = Gallery::along({1, 2, 3}, 1e-6);
    for (auto& row : rod) {
      for (double& entry : row) entry *= 1e6;
    }
    return isRod ? rod : Gallery::isotropic(1);
  };
  EXPECT_TRUE(solvesWithin(conductor(shakenCube(36), tensor), 20));
}

TEST(Plain, IsNoSystemThatNeedsMoreModes) {
  EXPECT_FALSE(
      solvesWithin(conductor(Box({90, 90}, Gallery::kLowX), Gallery::along({1, 2, 0}, 1e-6)), 30));
  const auto rods = [](const Cell& cell) {
    return Gallery::Elasticity{isOnRod(cell) ? 1e5 : 1, 0.3};
  };
  EXPECT_FALSE(solvesWithin(solid(shakenCube(12), rods), 30));
  EXPECT_FALSE(solvesWithin(solid(shakenCube(10), Gallery::Elasticity{1, 0.49}), 45));
  Box box({10, 10, 30}, Gallery::kLowX);
  box.bend = [](Gallery::Point x) {
    return Gallery::Point{x[0], x[1], 3 * x[2] - (x[2] > 0.51 ? 0.099 : 0)};
  };
  EXPECT_FALSE(solvesWithin(solid(box, Gallery::Elasticity()), 25));
}

TEST(Plain, IsNoSolidWhoseNumberingHidesItsComponents) {
  Model model(Gallery::elasticity(shakenCube(7), Gallery::Elasticity()));
  model.renumber([](GlobalIndex i) { return i - i % 3 + (i + scramble(i / 3) % 3) % 3; });
  EXPECT_EQ(figureOf(Solve(model.build()).levels, "plain"), 0);
}

TEST(Plain, LevelsAreTheSameWithoutElements) {
  for (const LinearSystem& system : {conductor(shakenCube(14), Gallery::isotropic(1)),
                                     solid(shakenCube(10), Gallery::Elasticity())}) {
    const auto cycled = [&](const Elements& elements) {
      return times(*createPreconditioner(system.matrix, elements, listFor(system)), *system.rhs);
    };
    EXPECT_EQ(relativeDistance(cycled(system.elements), cycled(Elements())), 0);
  }
}

TEST(Plain, TheSmoothedProlongatorHoldsTheConstantAndGivesTheCoarseMatrix) {
  const auto tensor = [](const Cell& cell) { return Gallery::isotropic(isOnRod(cell) ? 1e6 : 1); };
  const LinearSystem system = conductor(shakenCube(12, Gallery::kNoFace), tensor);
  const auto cycle =
      createPreconditioner(system.matrix, system.elements, spectral({{"assemble P", "true"}}));
  ASSERT_EQ(figureOf(report(*cycle), "plain"), 1);
  const auto p = matrixOf(*cycle, "P", 1);
  const MultiVector x = randomVector(p->getDomainMap(), 3);
  MultiVector expected(p->getDomainMap(), 1);
  p->apply(times(*system.matrix, times(*p, x)), expected, Teuchos::TRANS);
  EXPECT_LT(relativeDistance(times(*matrixOf(*cycle, "A", 1), x), expected), 1e-13);
  EXPECT_EQ(report(*cycle).levels.back().figures.at("null pivots"), 1);
}

TEST(Plain, OrNotACoarseMatrixIsAssembledOnlyOnRequest) {
  const LinearSystem system = conductor(shakenCube(20), Gallery::isotropic(1));
  for (const char* plain : {"true", "false"}) {
    ParameterList list =
        spectral({{"coarse: max size", "30"}, {"agglomeration: try plain", plain}});
    const Solve lean(system, list);
    setOption(list, "assemble P", "true");
    const Solve full(system, list);
    ASSERT_GT(lean.rows().size(), 2U);
    EXPECT_EQ(lean.levels.levels[1].nonzeros,
              matrixOf(*full.preconditioner, "A", 1)->getGlobalNumEntries());
    const auto stockCycle = [&](const Solve& solve) {
      return times(Preconditioner(solve.preconditioner->GetHierarchy()), *system.rhs);
    };
    EXPECT_ANY_THROW(matrixOf(*lean.preconditioner, "A", 1));
    EXPECT_LT(relativeDistance(stockCycle(lean), stockCycle(full)), 1e-5);
  }
}

TEST(Plain, AThinSlabEndsInAFactorBeforeItsBendingIsLost) {
  Box box({100, 100, 2}, Gallery::kLowX);
  box.lengths = {1, 1, 0.02};
  const LinearSystem system =
      assemble(Gallery::elasticity(box, Gallery::Elasticity()), MPI_COMM_SELF);
  ParameterList list = methodParameters("spectral");
  addUserData(system, list);
  const Solve solve(system, list);
  EXPECT_EQ(figureOf(solve.levels, "plain"), 1);
  EXPECT_EQ(solve.rows().size(), 2U);
  EXPECT_LE(solve.iterations, 16);
}

TEST(Plain, ElementsAreCheckedThoughUnused) {
  Model model(Gallery::diffusion(shakenCube(16)));
  model.editRow = [](GlobalIndex /*row*/, auto& entries) {
    for (auto& entry : entries) entry.second *= 2;
  };
  const Solve solve(model.build());
  EXPECT_EQ(figureOf(solve.levels, "plain"), 1);
  EXPECT_THAT(solve.levels.warnings, testing::Contains(HasSubstr("4624 of 4624 rows")));
}

TEST(Plain, BasesAreReusedWithNewCoefficients) {
  const LinearSystem first = conductor(shakenCube(16), Gallery::isotropic(1));
  const LinearSystem second = conductor(
      shakenCube(16), [](const Cell& cell) { return Gallery::isotropic(1 + 3 * cell.centre[0]); });
  for (const char* type : {"none", "bases", "P"}) {
    const Solve solve(first, spectral({{"reuse: type", type}}));
    reusePreconditioner(second.matrix, second.elements, *solve.preconditioner);
    EXPECT_LE(iterationsOf(second, *solve.preconditioner), solve.iterations + 1) << type;
    EXPECT_LT(report(*solve.preconditioner).operatorComplexity,
              1.05 * solve.levels.operatorComplexity)
        << type;
  }
}

TEST(Plain, TakesNearlyTheIterationsOfOneRankAndThread) {
  Box box = shakenCube(18);
  box.layered = true;
  box.lengths = {1, 0.5, 0.05};
  const Model model(Gallery::diffusion(box));
  const int alone = Solve(model.build(MPI_COMM_SELF)).iterations;
  const ForcedShares forced(3);
  const Solve shared(model.build());
  EXPECT_EQ(figureOf(shared.levels, "plain"), 1);
  EXPECT_LE(shared.iterations, alone + 4);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
