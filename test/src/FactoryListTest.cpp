// Our factories among MueLu's own.

#include "Model.hpp"
#include "MueLuAMGe/Solve.hpp"

namespace MueLuAMGe::Testing {
namespace {

ParameterList& definitionOf(ParameterList& list, const char* name) {
  return list.sublist("Factories").sublist(name);
}

TEST(FactoryList, EachBlockFactoryCanBeSwappedForTheStockOne) {
  const LinearSystem system = Model(beam()).build();
  const Solve ours(system);
  const std::vector<std::function<void(ParameterList&)>> swaps{
      [](ParameterList& list) { definitionOf(list, "smoothed P").set("factory", "SaPFactory"); },
      [](ParameterList& list) {
        definitionOf(list, "coarse A")
            .set("factory", "RAPFactory")
            .set("transpose: use implicit", true);
      },
      [](ParameterList& list) {
        definitionOf(list, "coarsest solver").set("factory", "DirectSolver");
      },
      [](ParameterList& list) {
        ParameterList& smoother = definitionOf(list, "smoother");
        smoother.set("factory", "TrilinosSmoother")
            .set("type", "CHEBYSHEV")
            .sublist("ParameterList")
            .set("chebyshev: degree", 3);
      }};
  for (std::size_t k = 0; k < swaps.size(); ++k) {
    ParameterList list = spectral();
    swaps[k](list);
    const Solve mixed(system, list);
    EXPECT_EQ(mixed.rows()[1], ours.rows()[1]) << "swap " << k;
    EXPECT_LE(mixed.iterations, ours.iterations + 3) << "swap " << k;
  }
}

TEST(FactoryList, TheFourFactoriesWorkWithStockOnesAlone) {
  const Solve solve(Model(beam()).build(), exampleList("four-factories.xml"));
  EXPECT_GE(solve.rows().size(), 3U);
  EXPECT_LE(solve.iterations, 18);
}

TEST(FactoryList, BlockFactoriesWorkBehindStockAggregation) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = spectral();
  list.sublist("Factories").remove("coarse elements");
  definitionOf(list, "coarse A").remove("TransferFactories");
  definitionOf(list, "smoothed P").remove("P");
  const Solve solve(system, list);
  EXPECT_GE(solve.rows().size(), 3U);
  EXPECT_LE(solve.iterations, 12);
}

TEST(FactoryList, OurSmootherAndSolverWorkWhereMueLuDropsRanks) {
  ParameterList list;
  const auto define = [&](const char* name, const char* factory) -> ParameterList& {
    return definitionOf(list, name).set("factory", factory);
  };
  const auto rebalance = [&](const char* name, const char* factory) -> ParameterList& {
    return define(name, factory)
        .set("Importer", "move")
        .set("repartition: use subcommunicators", true);
  };
  define("tentative", "TentativePFactory");
  define("P", "SaPFactory").set("P", "tentative");
  define("R", "TransPFactory").set("P", "P");
  define("A", "RAPFactory").set("P", "P").set("R", "R");
  define("count", "RepartitionHeuristicFactory")
      .set("A", "A")
      .set("repartition: start level", 1)
      .set("repartition: min rows per proc", 100000);
  define("parts", "Zoltan2Interface")
      .set("A", "A")
      .set("number of partitions", "count")
      .sublist("ParameterList")
      .set("algorithm", "phg");
  define("move", "RepartitionFactory")
      .set("A", "A")
      .set("Partition", "parts")
      .set("number of partitions", "count");
  rebalance("new P", "RebalanceTransferFactory")
      .set("type", "Interpolation")
      .set("P", "P")
      .set("Nullspace", "tentative");
  rebalance("new R", "RebalanceTransferFactory").set("type", "Restriction").set("R", "R");
  rebalance("new A", "RebalanceAcFactory").set("A", "A");
  define("null space", "NullspaceFactory").set("Nullspace", "new P");
  define("smoother", "BlockSmootherFactory");
  define("solver", "DenseSolverFactory");
  ParameterList& hierarchy =
      list.sublist("Hierarchy").set("verbosity", "none").set("coarse: max size", 10);
  hierarchy.sublist("All")
      .set("P", "new P")
      .set("R", "new R")
      .set("A", "new A")
      .set("Nullspace", "null space")
      .set("Importer", "move")
      .set("Smoother", "smoother")
      .set("CoarseSolver", "solver");

  const LinearSystem system = Model(square()).build();
  for (const int levels : {2, 3}) {
    hierarchy.set("max levels", levels);
    MultiVector x(system.rhs->getMap(), 1);
    const SolveResult result =
        solve(*system.matrix, *createPreconditioner(system.matrix, system.elements, list),
              *system.rhs, x);
    EXPECT_TRUE(result.converged);
    EXPECT_LE(result.iterations, 15);
  }
}

TEST(FactoryList, StockAggregationWorksBeneathSpectralLevels) {
  const LinearSystem system = beamWithRigidBodyModes();
  ParameterList list = exampleList("hybrid.xml");
  addUserData(system, list);
  const Solve solve(system, list);
  EXPECT_GE(solve.rows().size(), 3U);
  EXPECT_EQ(solve.levels.levels[1].figures.count("agglomerates"), 0U);
  EXPECT_LE(solve.iterations, 17);
}

TEST(FactoryList, TheNamesOfSublistsDoNotMatterAndAnIntServesAsADouble) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = spectral({{"sa: damping factor", "1.0"}});
  ParameterList renamed = list;
  renamed.remove("Factories");
  const auto rename = [&](ParameterList& user) {
    for (const auto& entry : ParameterList(user)) {
      if (entry.second.isType<std::string>() &&
          list.sublist("Factories").isSublist(user.get<std::string>(entry.first))) {
        user.set(entry.first, "my " + user.get<std::string>(entry.first));
      }
    }
  };
  for (const auto& entry : list.sublist("Factories")) {
    ParameterList& copy = renamed.sublist("Factories").sublist("my " + entry.first);
    rename(copy.setParameters(list.sublist("Factories").sublist(entry.first)));
  }
  rename(definitionOf(renamed, "my coarse A").sublist("TransferFactories"));
  rename(renamed.sublist("Hierarchy").sublist("All"));
  definitionOf(renamed, "my smoothed P").set("sa: damping factor", 1);
  EXPECT_EQ(relativeDistance(times(*Solve(system, renamed).preconditioner, *system.rhs),
                             times(*Solve(system, list).preconditioner, *system.rhs)),
            0);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
