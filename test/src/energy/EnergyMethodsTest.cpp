#include "Dense.hpp"
#include "MueLuAMGe/Inspection.hpp"
#include "cycle/Schwarz.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/level/LevelImport.hpp"
#include "kernels/Host.hpp"

namespace MueLuAMGe::Testing {
namespace {

struct Method {
  std::string name;
  Settings settings;
  int mostIterations;
};

TEST(EnergyMethods, AreSymmetricAndAsFastOnSeveralRanksAsOnOne) {
  const Model model(square());
  const bool threadsReorderSweeps = Kokkos::DefaultExecutionSpace().concurrency() > 1;
  const std::vector<Method> methods{
      {"energy-min", {}, 11},
      {"energy-min",
       {"smoother: method=chebyshev", "energy: groups=all", "energy: relaxation=2"},
       13},
      {"energy-min", {"agglomeration: method=face-weights", "energy: groups=edges"}, 9},
      {"energy-min", {"energy: basis=spectral"}, 10},
      {"energy-min", {"energy: basis=moments", "coarse: max size=10"}, 11},
      {"window", {}, 10},
      {"window", {"agglomeration: radius=3", "window: iterations=2"}, 11},
      {"window", {"agglomeration: radius=5", "window: complement=exact"}, 12},
      {"window", {"agglomeration: method=factors", "agglomeration: factors=81"}, 18},
      {"spectral", {"smoother: method=schwarz", "smoother: overlap=1"}, 8},
      {"rho-amge", {"smoother: method=schwarz"}, threadsReorderSweeps ? 9 : 8}};
  const LinearSystem spread = model.build();
  const LinearSystem alone = model.build(MPI_COMM_SELF);
  for (const auto& [name, settings, most] : methods) {
    SCOPED_TRACE(name + " " + testing::PrintToString(settings));
    const Solve solve(spread, preset(name, settings));
    EXPECT_GE(solve.levels.levels.size(), 3U);
    EXPECT_LE(solve.iterations, most);
    EXPECT_NEAR(solve.iterations, Solve(alone, preset(name, settings)).iterations, 3);
    EXPECT_LT(asymmetry(*solve.preconditioner), 1e-6);
  }
}

TEST(EnergyMethods, SolveElasticityAndWindowNeedsNoElements) {
  LinearSystem system = beamWithRigidBodyModes();
  const Solve fitted(system, withVectors(preset("energy-min"), system.nullspace));
  EXPECT_LE(fitted.iterations, 22);
  EXPECT_LE(fitted.levels.operatorComplexity, 1.1);
  system.elements = {};
  const Solve windows(system, withVectors(preset("window"), system.nullspace));
  EXPECT_LE(windows.iterations, 17);
  EXPECT_LE(windows.levels.operatorComplexity, 1.3);
}

TEST(EnergyMethods, SolveAFloatingBodyAndADiagonalMatrix) {
  LinearSystem floating = laplaceOnSquare(20, Gallery::kNoFace);
  *floating.rhs = times(*floating.matrix, *floating.rhs);
  Model diagonal;
  diagonal.size = 50;
  for (GlobalIndex i = 0; i < diagonal.size; ++i) diagonal.elements.push_back({{i}, {1.0 + i}});
  for (const ParameterList& method :
       {preset("energy-min"), preset("energy-min", {"energy: basis=spectral"}),
        preset("energy-min", {"energy: basis=moments", "energy: sweeps=0"}), preset("window")}) {
    EXPECT_LE(Solve(floating, method).iterations, 11);
    ParameterList sweeping = method;  // a polynomial, as on a GPU, is not exact on a diagonal
    setOption(sweeping, "smoother: method", "gauss-seidel");
    EXPECT_EQ(Solve(diagonal.build(), sweeping).iterations, 1);
  }
}

TEST(EnergyMethods, EachLevelHasItsOwnFactor) {
  const Solve solve(laplaceOnSquare(24, Gallery::kLowX),
                    preset("energy-min", {"agglomeration: factors=4,12,3", "coarse: max size=3",
                                          "repartition: enable=false"}));
  EXPECT_NEAR(solve.levels.levels[0].figures.at("agglomerates"), 144, 15);
  EXPECT_NEAR(solve.levels.levels[1].figures.at("agglomerates"), 12, 2);
  EXPECT_NEAR(solve.levels.levels[2].figures.at("agglomerates"), 4, 2);
  EXPECT_GT(agglomerateField(*solve.preconditioner, 1)->getVector(1)->meanValue(), 0.99);
}

TEST(EnergyMethods, AreReusedAndChosenInEasySyntax) {
  const LinearSystem system = laplaceOnSquare(24, Gallery::kLowX);
  for (const char* name : {"energy-min", "window"}) {
    for (const char* reuse : {"agglomerates", "P"}) {
      ParameterList easy;
      easy.set("multigrid algorithm", name).set("coarse: max size", 20).set("reuse: type", reuse);
      const Solve solve(system, easy);
      reusePreconditioner(system.matrix, system.elements, *solve.preconditioner);
      EXPECT_LE(solve.iterations, 14);
      EXPECT_EQ(iterationsOf(system, *solve.preconditioner), solve.iterations);
    }
  }
}

TEST(Windows, ThatKeepMoreModesThanThereAreUnknownsAreRefused) {
  EXPECT_THAT(
      refusal(laplaceOnSquare(16, Gallery::kLowX), preset("window", {"window: complement=exact"})),
      HasSubstr("choose larger agglomerates"));
}

TEST(Schwarz, ConvergesByItselfAndLeavesNoResidualOnItsLastDomain) {
  const LinearSystem system = beamWithRigidBodyModes(Gallery::kAllFaces);
  const auto blocks = importLevel(rowsOf(*system.matrix), nullptr, {true, 1, nullptr}).system;
  const int size = blocks->nodes.ownedUnknowns();
  const Communicator& comm = blocks->nodes.comm();
  const Graph domains = aggregateNodes(*blocks, {1, 100}).nodes;
  const auto matrix = std::make_shared<SplitMatrix>(*blocks, Precision::full);
  const auto smoother = makeSchwarz(*blocks, matrix, domains, {1, 1, true});
  const Vector b = zeros<double>("load", blocks->nodes.unknowns());
  const Vector x = zeros<double>("solution", blocks->nodes.unknowns());
  fillWithNoise(b, size, 0);
  smoother->smooth(b, x, true);
  const std::vector<double> residual = download(smoother->residual(b, x));
  const auto solvedRows = std::count_if(residual.begin(), residual.begin() + size,
                                        [](double entry) { return std::abs(entry) < 1e-6; });
  EXPECT_GE(comm.sum(static_cast<double>(solvedRows)), 3 * 27);
  for (int sweep = 0; sweep < 20; ++sweep) smoother->smooth(b, x, false);
  const ConstVector left = smoother->residual(b, x);
  EXPECT_LT(comm.sum(dot(left, left, size)), 1e-14 * comm.sum(dot(b, b, size)));
}

// The sweep back is the adjoint of the sweep forward, in the natural order and in rounds.
TEST(Schwarz, IsSymmetricAndConvergesOnAnyNumberOfThreads) {
  const LinearSystem system = beamWithRigidBodyModes(Gallery::kAllFaces);
  const auto blocks = importLevel(rowsOf(*system.matrix), nullptr, {true, 1, nullptr}).system;
  const auto product = [&](const ConstVector& x, const ConstVector& y) {
    return blocks->nodes.comm().sum(dot(x, y, blocks->nodes.ownedUnknowns()));
  };
  const auto matrix = std::make_shared<SplitMatrix>(*blocks, Precision::full);
  for (const int shares : {1, 8}) {
    const ForcedShares forced(shares);
    const auto smoother =
        makeSchwarz(*blocks, matrix, aggregateNodes(*blocks, {1, 100}).nodes, {1, 1, false});
    const std::array<Vector, 2> b{matrix->newVector(), matrix->newVector()};
    const std::array<Vector, 2> x{matrix->newVector(), matrix->newVector()};
    for (const int k : {0, 1}) {
      fillWithNoise(b[k], matrix->size(), 100000 * k);
      smoother->smooth(b[k], x[k], true);
      smoother->smoothAfter(b[k], x[k]);
    }
    EXPECT_NEAR(product(b[0], x[1]), product(b[1], x[0]), 1e-5 * product(b[0], x[0]));
    for (int sweep = 0; sweep < 40; ++sweep) smoother->smooth(b[0], x[0], false);
    const ConstVector left = smoother->residual(b[0], x[0]);
    EXPECT_LT(product(left, left), 1e-14 * product(b[0], b[0]));
  }
}

TEST(CoarseModel, IsTheGalerkinModelForEachLoad) {
  const LinearSystem system = laplaceOnSquare(24, Gallery::kLowX);
  const auto loads =
      tabulated(system, 3, [](GlobalIndex row, int k) { return k * std::cos(k * row); });
  for (const ParameterList& method :
       {ParameterList(), preset("energy-min"), preset("window"), methodParameters("muelu-sa")}) {
    const CoarseModel model(system.matrix, system.elements, 2, method);
    const Whole p = whole(*model.interpolation());
    Whole difference = dotted(p, dotted(whole(*system.matrix), p));
    difference -= whole(*model.matrix());
    EXPECT_LT(difference.normInf(), 1e-10 * whole(*model.matrix()).normInf());

    const auto solutions = model.solve(*loads, {1e-11, 100});
    EXPECT_EQ(solutions->getVector(0)->norm2(), 0);
    for (const int k : {1, 2}) {
      EXPECT_LT(
          relativeDistance(*model.coarseLoads(times(*system.matrix, *solutions->getVector(k))),
                           *model.coarseLoads(*loads->getVector(k))),
          1e-9);
    }
  }
}

TEST(CoarseModel, ErrorsFallAsTheSpaceIsEnrichedAndVanishWhenItIsWhole) {
  const LinearSystem system = laplaceOnSquare(24, Gallery::kAllFaces);
  const auto load = tabulated(system, 1, [](GlobalIndex, int) { return 1.0; });
  UpscalingError before{0, 0, 0.5, 0.7};
  for (const std::string threshold : {"0.05", "0.2", "0.6", "2"}) {
    const CoarseModel model(
        system.matrix, system.elements, 1,
        preset("energy-min", {"energy: basis=spectral", "agglomeration: factors=64",
                              "energy: threshold=" + threshold}));
    const UpscalingError error = model.errors(*load, *model.solve(*load))[0];
    EXPECT_LT(error.relativeL2, 1.05 * before.relativeL2);  // only the energy must fall
    EXPECT_LT(error.relativeEnergy, before.relativeEnergy);
    before = error;
  }
  EXPECT_LT(before.relativeEnergy, 1e-6);
}

TEST(CoarseModel, KeepsTheValuesOfFixedRows) {
  Model held(Gallery::diffusion(Gallery::Box({16, 16})));
  held.editRow = [](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
    if (row <= 16) entries = {{row, 2.0}};
  };
  const LinearSystem system = held.build();
  const auto load =
      tabulated(system, 1, [](GlobalIndex row, int) { return row <= 16 ? 6.0 : 0.0; });
  const CoarseModel model(system.matrix, system.elements, 1, preset("energy-min"));
  const auto solution = model.solve(*load);
  EXPECT_LT(
      relativeDistance(*solution, *tabulated(system, 1, [](GlobalIndex, int) { return 3.0; })),
      1e-6);
  EXPECT_LT(model.errors(*load, *solution)[0].relativeL2, 1e-6);
}

TEST(CoarseModel, ComparesWithTheFineSolutionUnderAPenalty) {
  Model held(Gallery::diffusion(Gallery::Box({16, 16})));
  held.editRow = [](GlobalIndex row, auto& entries) { entries[row] += row <= 16 ? 1e30 : 0; };
  const LinearSystem system = held.build();
  const auto load = tabulated(system, 1, [](GlobalIndex row, int) { return row <= 16 ? 1e30 : 0; });
  const auto ones = tabulated(system, 1, [](GlobalIndex, int) { return 1.0; });
  EXPECT_LT(CoarseModel(system.matrix, system.elements, 1).errors(*load, *ones)[0].relativeL2,
            1e-6);
}

TEST(CoarseModel, RefusesBadLevelsAndLoadsAndSaysWhenItFails) {
  const LinearSystem system = laplaceOnSquare(16, Gallery::kNoFace);
  EXPECT_THROW(CoarseModel(system.matrix, system.elements, 0), InputError);
  EXPECT_THROW(CoarseModel(system.matrix, system.elements, 9, preset("energy-min")), InputError);
  EXPECT_THROW(CoarseModel(system.matrix, system.elements, 1,
                           preset("indefinite", {"system: equations=normal"})),
               InputError);
  const CoarseModel model(system.matrix, system.elements, 1);
  EXPECT_THROW(model.solve(*laplaceOnSquare(4, Gallery::kNoFace).rhs), InputError);
  const auto unbalanced = tabulated(system, 1, [](GlobalIndex, int) { return 1.0; });
  EXPECT_THROW(model.solve(*unbalanced, {1e-8, 30}), NotConverged);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
