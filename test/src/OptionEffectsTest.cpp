// Options move what their descriptions say they move, and the solver converges either way.

#include "../../examples/papers/RotatedAnisotropy.hpp"
#include "MueLuAMGe/Indefinite.hpp"
#include "energy/Dense.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// Those of a level end in its number, as "rows 1" does.
using Figures = std::map<std::string, double>;

Figures figuresOf(const Report& built, int iterations) {
  Figures figures{{"iterations", iterations}};
  for (std::size_t k = 0; k < built.levels.size(); ++k) {
    Figures level = built.levels[k].figures;
    level["rows"] = static_cast<double>(built.levels[k].rows);
    level["nonzeros"] = static_cast<double>(built.levels[k].nonzeros);
    for (const auto& [name, value] : level) figures[name + " " + std::to_string(k)] = value;
  }
  return figures;
}

Figures definite(const LinearSystem& system, const ParameterList& list) {
  const Solve solve(system, list);
  EXPECT_NE(solve.iterations, kNotSolved);
  Figures figures = figuresOf(solve.levels, solve.iterations);
  // bᵀMb grows towards bᵀA⁻¹b as the cycle M gets better, even where the iterations stay the same.
  figures["strength"] = inner(*system.rhs, times(*solve.preconditioner, *system.rhs));
  return figures;
}

Figures indefinite(const LinearSystem& system, const ParameterList& given) {
  ParameterList list = given;
  addUserData(system, list);
  IndefiniteSolver solver(system.matrix, system.elements, list);
  MultiVector x(system.rhs->getMap(), 1);
  const SolveResult result = solver.solve(*system.rhs, x);
  EXPECT_TRUE(result.converged) << result.failure;
  return figuresOf(solver.report(), result.iterations);
}

/// Going from one value of the option to the other raises a figure, and may have to keep another.
struct Effect {
  std::string option;
  std::string from;
  std::string to;
  std::string raises;
  std::string keeps = "rows 0";
};

void expectEffects(const LinearSystem& system, const ParameterList& list,
                   const std::vector<Effect>& effects,
                   Figures (*solve)(const LinearSystem&, const ParameterList&) = definite) {
  for (const auto& [option, from, to, raises, keeps] : effects) {
    SCOPED_TRACE(option);
    const std::string assignment = option + "=";
    const Figures before = solve(system, changed(list, {assignment + from}));
    const Figures after = solve(system, changed(list, {assignment + to}));
    EXPECT_GT(after.at(raises), before.at(raises)) << raises;
    EXPECT_EQ(after.at(keeps), before.at(keeps)) << keeps;
  }
}

LinearSystem galleryProblem(const std::string& name) {
  const Communicator world(MPI_COMM_WORLD);
  return assemble(Gallery::makeProblem(name, {}, {world.rank(), world.size()}), MPI_COMM_WORLD);
}

LinearSystem elasticSquare() {
  Gallery::Box box({30, 30}, Gallery::kLowX);
  box.distortion = 0.1;
  return Model(Gallery::elasticity(box)).build();
}

TEST(OptionEffects, OfNodeAggregatesAndTheCycle) {
  const LinearSystem system = Model(square()).build();
  expectEffects(system,
                preset("spectral", {"agglomeration: try plain=false", "coarse: max size=10"}),
                {{"agglomeration: radius", "2", "1", "agglomerates 0"},
                 {"agglomeration: coarse radius", "2", "1", "agglomerates 1", "rows 1"},
                 {"agglomeration: max unknowns", "640", "6", "agglomerates 0"},
                 {"sa: damping factor", "0", "1.3", "strength", "rows 1"},
                 {"smoother: sweeps", "1", "2", "strength", "rows 1"},
                 {"smoother: coarse sweeps", "1", "2", "strength", "rows 1"},
                 {"cycle type", "V", "W", "strength", "rows 1"}});
  expectEffects(system, preset("spectral", {"cycle type=W", "coarse: max size=10"}),
                {{"W cycle start level", "1", "0", "strength", "rows 2"}});
  expectEffects(system, preset("spectral", {"smoother: method=schwarz"}),
                {{"smoother: overlap", "0", "1", "strength", "rows 1"},
                 {"smoother: domains", "stars", "elements", "strength", "rows 1"},
                 {"smoother: domains", "agglomerates", "stars", "iterations", "rows 1"}});
  for (const char* solver : {"coarse: max dense size=1000", "coarse: max dense size=0"}) {
    expectEffects(system, preset("spectral", {solver, "max levels=2"}),
                  {{"coarse: shift", "0", "0.1", "iterations", "rows 1"}});
  }
}

TEST(OptionEffects, OfTheLocalEigenproblems) {
  const ParameterList list =
      preset("spectral", {"agglomeration: sample spectra=false", "spectral: max complexity=9",
                          "spectral: threshold=0.2", "spectral: coarse threshold=0.7",
                          "coarse: max size=10", "max levels=4"});
  expectEffects(elasticSquare(), list,
                {{"spectral: coarse threshold", "0.1", "0.7", "rows 2", "rows 1"},
                 {"spectral: threshold growth", "0.2", "2", "rows 3", "rows 2"},
                 {"spectral: max modes", "2", "1000", "rows 1", "agglomerates 0"},
                 {"spectral: front size", "100", "0", "rows 1", "agglomerates 0"},
                 {"spectral: coarse front size", "200", "0", "rows 2", "rows 1"}});
  expectEffects(Model(beam()).build(), list,
                {{"spectral: scaling", "block", "diagonal", "rows 1", "agglomerates 0"}});
}

TEST(OptionEffects, OfElementPartitions) {
  const LinearSystem system = Model(square()).build();
  const ParameterList list =
      preset("rho-amge",
             {"max levels=3", "agglomeration: method=graph", "spectral: selection=operator-cost",
              "spectral: scaling=diagonal", "coarse elements: last are plain=false"});
  expectEffects(system, list,
                {{"agglomeration: size", "16", "8", "agglomerates 0"},
                 {"agglomeration: coarse size", "12", "4", "agglomerates 1", "rows 1"},
                 {"spectral: modes beyond null", "1", "3", "rows 1", "agglomerates 0"},
                 {"spectral: cost levels", "10", "2", "rows 2", "agglomerates 0"}});
  expectEffects(system, changed(list, {"spectral: selection=threshold"}),
                {{"coarse elements: core weight", "100", "1", "rows 2", "rows 1"}});
  expectEffects(system, preset("rho-amge", {"max levels=3"}),
                {{"agglomeration: star unknowns", "250", "1", "agglomerates 0"},
                 {"agglomeration: coarse star unknowns", "250", "1", "agglomerates 1", "rows 1"}});
  expectEffects(system,
                changed(list, {"agglomeration: method=bricks", "agglomeration: grid=36x36"}),
                {{"agglomeration: brick", "6x6", "3x3", "agglomerates 0"}});
  expectEffects(system,
                changed(list, {"agglomeration: method=bricks", "agglomeration: grid=36x36",
                               "agglomeration: staggered=false", "coarse: max size=400"}),
                {{"agglomeration: brick offset", "0", "1", "agglomerates 0"},
                 {"coarse elements: fuzz", "touching", "overlapping", "nonzeros 2", "rows 1"},
                 {"coarse elements: last are plain", "false", "true", "nonzeros 2", "rows 1"}});
}

TEST(OptionEffects, OfAlignedAggregates) {
  const LinearSystem system = Chen::rotatedAnisotropy(40, M_PI / 6, MPI_COMM_WORLD);
  const ParameterList list = preset("aligned-aggregation", {"cycle type=V"});
  expectEffects(system, list,
                {{"agglomeration: potential size", "64", "8", "agglomerates 0"},
                 {"aggregation: coarse size", "4", "2", "rows 2", "rows 1"},
                 {"aggregation: quality target", "100", "2", "rows 1", "agglomerates 0"},
                 {"aggregation: dominance", "1", "1000", "strength"}});
  expectEffects(system, changed(list, {"aggregation: quality target=1"}),
                {{"aggregation: max share", "0.3", "0.7", "rows 1", "agglomerates 0"}});
}

TEST(OptionEffects, OfEnergyMinimization) {
  const LinearSystem system = Model(square()).build();
  const ParameterList list = preset("energy-min", {"max levels=3"});
  expectEffects(system, list,
                {{"energy: mode threshold", "0", "0.9", "rows 1", "agglomerates 0"},
                 {"energy: relaxation", "0", "4", "strength", "agglomerates 0"},
                 {"energy: tolerance", "0.9", "0.001", "strength", "rows 1"}});
  expectEffects(system, changed(list, {"energy: basis=spectral"}),
                {{"energy: threshold decay", "0.1", "1", "rows 2", "rows 1"},
                 {"energy: min modes", "1", "3", "rows 1", "agglomerates 0"},
                 {"energy: coarse min modes", "1", "3", "rows 2", "rows 1"}});
  expectEffects(system,
                changed(list, {"energy: basis=spectral", "energy: threshold=0.6",
                               "agglomeration: factors=36"}),
                {{"energy: max modes", "1", "1000", "rows 1", "agglomerates 0"}});
}

TEST(OptionEffects, OfWindows) {
  expectEffects(Model(square()).build(),
                preset("window", {"agglomeration: radius=3", "window: tolerance=0.02",
                                  "window: max share=0.3", "max levels=3"}),
                {{"window: coarse complement", "iterated", "exact", "rows 2", "rows 1"},
                 {"window: coarse iterations", "1", "3", "rows 2", "rows 1"},
                 {"window: max share", "0", "0.3", "rows 1", "agglomerates 0"},
                 {"window: max unknowns", "0", "100", "strength", "agglomerates 0"}});
}

TEST(OptionEffects, OfAggregatesAtAChangeOfStiffness) {
  const ParameterList list = preset("indefinite", {"system: equations=source"});
  expectEffects(galleryProblem("shearband:cells=7,ratio=-0.1"), list,
                {{"agglomeration: isolated layers", "0", "1", "rows 1"},
                 {"agglomeration: isolated layers", "1", "0", "iterations"}},
                indefinite);
  expectEffects(galleryProblem("shearband:cells=7,ratio=0.01"), list,
                {{"agglomeration: stiffness ratio", "0.5", "0", "rows 1"},
                 {"agglomeration: layers", "1", "0", "agglomerates 0"}},
                indefinite);
}

TEST(OptionEffects, OfCoarseSpacesForWaves) {
  const LinearSystem system = galleryProblem("helmholtz:cells=7,kh=0.8");
  const ParameterList list = preset("indefinite", {"system: equations=source"});
  expectEffects(system, list, {{"sa: equations", "source", "normal", "nonzeros 1", "rows 1"}},
                indefinite);
  expectEffects(system, changed(list, {"sa: method=ssor"}),
                {{"sa: overlap", "2", "0", "iterations", "rows 1"}}, indefinite);
  expectEffects(system, changed(list, {"spectral: problem=dirichlet"}),
                {{"spectral: overlap", "2", "0", "iterations", "agglomerates 0"},
                 {"spectral: dirichlet threshold", "0.1", "0.4", "rows 1", "agglomerates 0"}},
                indefinite);
  expectEffects(system,
                changed(list, {"spectral: problem=given", "spectral: functions=plane-waves",
                               "spectral: wavenumber=1.6"}),
                {{"spectral: directions", "1", "3", "rows 1", "agglomerates 0"},
                 {"spectral: wavenumber", "1.6", "20", "iterations", "agglomerates 0"}},
                indefinite);
}

TEST(OptionEffects, SinglePrecisionRoundsTheCycle) {
  const LinearSystem system = elasticSquare();
  const auto cycled = [&](const char* precision) {
    const Solve solve(system, spectral({{"smoother: precision", precision}}));
    return times(*solve.preconditioner, *system.rhs);
  };
  const double distance = relativeDistance(cycled("single"), cycled("double"));
  EXPECT_GT(distance, 1e-9);
  EXPECT_LT(distance, 1e-4);
}

TEST(OptionEffects, TheDenseSolverTakesOnlySmallLevels) {
  const LinearSystem system = Model(square()).build();
  const Solve dense(system, spectral());
  const std::string tooFew = std::to_string(dense.rows().back() - 1);
  const Solve sparse(system, spectral({{"coarse: max dense size", tooFew}}));
  EXPECT_THAT(dense.levels.coarsest, HasSubstr("dense"));
  EXPECT_THAT(sparse.levels.coarsest, testing::Not(HasSubstr("dense")));
  EXPECT_EQ(sparse.iterations, dense.iterations);
}

TEST(OptionEffects, LevelsAboveTheStartLevelStayOnAllRanks) {
  const Communicator world(MPI_COMM_WORLD);
  if (world.size() == 1) GTEST_SKIP();
  for (const int start : {1, 2}) {
    const Solve solve(Model(square()).build(),
                      spectral({{"repartition: start level", std::to_string(start)},
                                {"assemble P", "true"},
                                {"coarse: max size", "10"}}));
    for (const int level : {1, 2}) {
      const bool hasRows = localSize(*matrixOf(*solve.preconditioner, "A", level)->getRowMap()) > 0;
      EXPECT_EQ(world.sum(hasRows ? 1 : 0), level < start ? world.size() : 1) << start;
    }
  }
}

TEST(OptionEffects, VerbosityLetsMueLuPrint) {
  const LinearSystem system = Model(square()).build();
  const auto printed = [&](const char* verbosity) {
    testing::internal::CaptureStdout();
    createPreconditioner(system.matrix, system.elements, spectral({{"verbosity", verbosity}}));
    const std::string text = testing::internal::GetCapturedStdout();
    return Communicator(MPI_COMM_WORLD).any(!text.empty());
  };
  EXPECT_TRUE(printed("medium"));
  EXPECT_FALSE(printed("none"));
}

}  // namespace
}  // namespace MueLuAMGe::Testing
