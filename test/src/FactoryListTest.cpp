// Our factories among MueLu's own.

#include "Model.hpp"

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
