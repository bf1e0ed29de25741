#include "Flexible.hpp"
#include "MueLuAMGe/Quality.hpp"

namespace MueLuAMGe::Testing {
namespace {

Quality qualityOf(const LinearSystem& system, const ParameterList& list) {
  return aggregateQuality(*setUp(system, list), system.elements);
}

TEST(Quality, LocalBoundsGlobalForEachKindOfCoarseSpace) {
  Gallery::Box box({24, 24}, Gallery::kLowX);
  box.distortion = 0.2;
  const LinearSystem system =
      Model(Gallery::diffusion(box, Gallery::along({1, 2, 0}, 0.01))).build();
  ParameterList chartier = preset("rho-amge");
  const Quality estimate = qualityOf(system, chartier);
  EXPECT_FALSE(estimate.isBound);
  EXPECT_LT(estimate.largestMu, 1000);
  setOption(chartier, "spectral: scaling", "diagonal");
  for (const ParameterList& list :
       {aligned(), aligned({{"spectral: selection", "pairwise"}}), spectral(), chartier,
        preset("muelu-sa"), exampleList("aligned-smoothed.xml")}) {
    const Quality quality = qualityOf(system, list);
    EXPECT_TRUE(quality.isBound);
    EXPECT_GT(quality.globalMu, 0.5);
    EXPECT_LE(quality.globalMu, quality.largestMu);
    EXPECT_LE(quality.medianMu, quality.largestMu);
    EXPECT_LT(quality.twoGridBound, 1);
    EXPECT_EQ(quality.field->getVector(0)->normInf(), quality.largestMu);
  }
}

TEST(Quality, OfTheDefaultMethodIsBelowOneOverItsThreshold) {
  const Quality quality =
      qualityOf(Model(square()).build(),
                spectral({{"spectral: threshold", "0.3"}, {"spectral: max complexity", "100"}}));
  EXPECT_LE(quality.largestMu, 1 / 0.3);
  EXPECT_GT(quality.largestMu, 1);
}

TEST(Quality, OfPairsOnAChainIsOneOnAnyRanks) {
  Model chain;
  chain.size = 240;
  for (GlobalIndex i = -1; i < chain.size; ++i)
    chain.elements.push_back({{i, i + 1 < chain.size ? i + 1 : -1}, {1, -1, -1, 1}});
  const Quality quality = qualityOf(chain.build(), aligned({{"spectral: selection", "pairwise"},
                                                            {"aggregation: size", "2"},
                                                            {"aggregation: dominance", "1000"}}));
  EXPECT_NEAR(quality.largestMu, 1, 1e-6);
  EXPECT_NEAR(quality.globalMu, 1, 1e-3);
  EXPECT_NEAR(quality.twoGridBound, 0.5, 1e-6);
}

TEST(Quality, NamesTheAggregateThatSpansAnInsulator) {
  // Two stiff cells with a soft one between: stock aggregates ignore the coefficient.
  const auto tensor = [](const Gallery::Cell& cell) {
    const bool isStiff = cell.index[1] == 9 && cell.index[0] % 2 == 0 && cell.index[0] < 8;
    return Gallery::isotropic(isStiff ? 1e5 : 1);
  };
  const LinearSystem system =
      Model(Gallery::diffusion(Gallery::Box({20, 20}, Gallery::kHighX), tensor)).build();
  const Quality quality = qualityOf(system, preset("muelu-sa"));
  ASSERT_EQ(quality.worst.size(), 5U);
  EXPECT_GT(quality.worst[0].mu, 1e3 * quality.medianMu);
  EXPECT_GE(quality.worst[0].mu, quality.worst[4].mu);
  EXPECT_THAT(quality.worst[0].unknowns, testing::Contains(testing::Truly([](GlobalIndex id) {
                return id / 21 <= 7 && id % 21 == 9;
              })));
  EXPECT_LT(qualityOf(system, spectral()).largestMu, 11);
}

TEST(Quality, IsInfiniteWhereRotationsAreMissing) {
  const LinearSystem system =
      assemble(Gallery::elasticity(
                   Gallery::Box({14, 14}, Gallery::kLowX), Gallery::Elasticity{},
                   {Communicator(MPI_COMM_WORLD).rank(), Communicator(MPI_COMM_WORLD).size()}),
               MPI_COMM_WORLD);
  ParameterList list = preset("muelu-sa").set("use kokkos refactor", false);
  EXPECT_TRUE(std::isinf(qualityOf(system, list.set("number of equations", 2)).largestMu));
  addUserData(system, list);
  EXPECT_LT(qualityOf(system, list).medianMu, 5.5);
}

TEST(Quality, IsAnEstimateWithoutElementsAndLeavesThePreconditionerAlone) {
  LinearSystem system = Model(square()).build();
  system.elements = {};
  const Solve solve(system);
  const Quality quality = aggregateQuality(*solve.preconditioner, {});
  EXPECT_FALSE(quality.isBound);
  EXPECT_LE(quality.globalMu, quality.largestMu);
  EXPECT_LT(quality.largestMu, 7.5);
  EXPECT_EQ(iterationsOf(system, *solve.preconditioner), solve.iterations);
  EXPECT_EQ(report(*solve.preconditioner).levels[0].figures, solve.levels.levels[0].figures);
}

TEST(Quality, IsAlikeForAFloatingBodyPenaltiesAndRepartitioning) {
  const auto globalMu = [](const LinearSystem& system, const ParameterList& list) {
    const Quality quality = qualityOf(system, list);
    EXPECT_LE(quality.globalMu, quality.largestMu);
    return quality.globalMu;
  };
  Model model(square(Gallery::kNoFace));
  EXPECT_LT(globalMu(model.build(), spectral()), 5.6);
  model.editRow = [](GlobalIndex row, auto& entries) { entries[row] += row < 37 ? 1e30 : 0; };
  EXPECT_NEAR(globalMu(model.build(), spectral()), globalMu(Model(square()).build(), spectral()),
              1);

  const LinearSystem system = Chen::rotatedAnisotropy(30, 0.5, MPI_COMM_WORLD);
  ParameterList stock = preset("muelu-sa");
  addUserData(system, stock);
  const double spread = globalMu(system, stock);
  stock.set("repartition: enable", true).set("repartition: start level", 1);
  EXPECT_NEAR(globalMu(system, stock), spread, 0.01 * spread);
}

TEST(Quality, OfWindowsIsJudgedOnTheirAggregates) {
  const LinearSystem system = Model(square()).build();
  const auto cycle = setUp(system, preset("window"));
  const Quality quality = aggregateQuality(*cycle, system.elements);
  EXPECT_EQ(quality.aggregates, report(*cycle).levels[0].figures.at("agglomerates"));
  EXPECT_FALSE(quality.isBound);
  EXPECT_LT(quality.largestMu, 2.7);
}

TEST(Quality, OfAFloatingBodyUnderStockMueLuIsFinite) {
  const Quality quality = qualityOf(Model(square(Gallery::kNoFace)).build(), preset("muelu-sa"));
  EXPECT_GT(quality.globalMu, 0.5);
  EXPECT_LE(quality.globalMu, quality.largestMu);
}

TEST(Quality, OfTheMethodIndefiniteNeedsADefiniteMatrix) {
  Model model(square());
  const Quality quality = qualityOf(model.build(), methodParameters("indefinite"));
  EXPECT_GT(quality.globalMu, 0.5);
  EXPECT_TRUE(!quality.isBound || quality.globalMu <= quality.largestMu);
  for (Model::Element& element : model.elements) element.matrix.front() -= 0.05;
  const LinearSystem shifted = model.build();
  const auto cycle = setUp(shifted, methodParameters("indefinite"));
  EXPECT_THROW(aggregateQuality(*cycle, shifted.elements), InputError);
}

TEST(Quality, RefusesOneLevelAndOtherOperators) {
  const LinearSystem system = Model(square()).build();
  EXPECT_THROW(qualityOf(system, spectral({{"max levels", "1"}})), InputError);
  EXPECT_THROW(aggregateQuality(*system.matrix, system.elements), InputError);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
