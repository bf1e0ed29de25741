#include "Flexible.hpp"
#include "MueLuAMGe/Inspection.hpp"
#include "MueLuAMGe/Quality.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// The paper's figures are serial; one rank checks them.
class ChenGreenbaum : public testing::Test {
 protected:
  void SetUp() override {
    if (Communicator(MPI_COMM_WORLD).size() > 1) GTEST_SKIP();
  }
  static LinearSystem grid(int n, int piOver) {
    return Chen::rotatedAnisotropy(n, M_PI / piOver, MPI_COMM_SELF);
  }
};

TEST_F(ChenGreenbaum, BoxesAtAQuarterPiHaveThePublishedFigures) {
  const LinearSystem system = grid(42, 4);
  const auto cycle = setUp(system, Chen::twoGridMethod("boxes"));
  const Quality quality = aggregateQuality(*cycle, system.elements);
  EXPECT_NEAR(quality.largestMu, 595.12, 0.005);
  EXPECT_NEAR(quality.globalMu, 17.95, 0.005);
  EXPECT_NEAR(quality.twoGridBound, 0.9993, 5e-5);
  EXPECT_NEAR(quality.twoGridFactor, 0.9752, 5e-5);
  EXPECT_NEAR(Chen::spectralRadius(*system.matrix, *cycle), 0.9655, 5e-5);
}

TEST_F(ChenGreenbaum, Figure8AtASixthOfPiHasThePublishedFigures) {
  const LinearSystem system = grid(44, 6);
  const auto cycle = setUp(system, Chen::withFigure8(44));
  const Quality quality = aggregateQuality(*cycle, system.elements);
  EXPECT_NEAR(quality.largestMu, 50, 0.05);
  EXPECT_NEAR(quality.globalMu, 3.71, 0.005);
  EXPECT_NEAR(Chen::spectralRadius(*system.matrix, *cycle), 0.83, 0.005);
  const auto found = setUp(system, Chen::withAllNodes(Chen::twoGridMethod("quality")));
  EXPECT_LE(aggregateQuality(*found, system.elements).largestMu, quality.largestMu);
}

TEST_F(ChenGreenbaum, BothStrategiesFindTheDiagonalsOfFigure2) {
  constexpr int kSide = 42;
  const LinearSystem system = grid(kSide, 4);
  for (const char* strategy : {"quality", "eigenvector"}) {
    const auto cycle = setUp(system, Chen::twoGridMethod(strategy));
    EXPECT_EQ(report(*cycle).levels[1].rows, 700);
    const auto field = agglomerateField(*cycle, 0);
    const auto labels = field->getData(0);
    for (int x = 1; x < kSide - 2; ++x) {
      for (int y = 1; y < kSide - 2; ++y) {
        const bool inOneBlock = x % 4 != 0 && y % 4 != 0;
        ASSERT_EQ(labels[x * kSide + y] == labels[(x + 1) * kSide + y + 1], inOneBlock) << strategy;
      }
    }
  }
}

TEST_F(ChenGreenbaum, DiagonalsConvergeIndependentlyOfTheMeshAndBoxesDoNot) {
  const auto radius = [](int n, const char* selection) {
    const LinearSystem system = grid(n, 4);
    return Chen::spectralRadius(*system.matrix, *setUp(system, Chen::twoGridMethod(selection)));
  };
  EXPECT_NEAR(radius(82, "quality"), radius(42, "quality"), 0.015);
  EXPECT_GT(radius(82, "boxes"), 0.98);
}

LinearSystem slantedCube(bool tetrahedra) {
  Gallery::Box box({10, 10, 10}, Gallery::kLowX);
  box.tetrahedra = tetrahedra;
  box.distortion = 0.15;
  return Model(Gallery::diffusion(box, Gallery::along({1, 0.8, 0.3}, 1e-3))).build();
}

TEST(AlignedAggregation, BeatsPairwiseAggregationAtEachAngleAsOnOneRank) {
  for (const double theta : {M_PI / 6, -1.2}) {
    const LinearSystem system = Chen::rotatedAnisotropy(58, theta, MPI_COMM_WORLD);
    const int serial =
        flexibleIterations(Chen::rotatedAnisotropy(58, theta, MPI_COMM_SELF), aligned());
    const int pairwise = flexibleIterations(system, aligned({{"spectral: selection", "pairwise"}}));
    const int quality = flexibleIterations(system, aligned());
    EXPECT_LE(quality, serial + 3) << theta;
    EXPECT_LT(quality, 0.75 * pairwise) << theta;
    // Rounding decides between equal components, and may cost the small lead on several ranks.
    const int margin = Communicator(MPI_COMM_WORLD).size() > 1 ? 3 : 0;
    EXPECT_LT(flexibleIterations(system, aligned({{"spectral: selection", "eigenvector"}})),
              pairwise + margin);
  }
}

TEST(AlignedAggregation, BeatsBoxesOnDistortedHexahedraAndTetrahedra) {
  for (const bool tetrahedra : {false, true}) {
    const LinearSystem system = slantedCube(tetrahedra);
    const auto cycle = setUp(system, aligned());
    EXPECT_LT(report(*cycle).operatorComplexity, 2);
    EXPECT_LT(flexibleIterations(system, *cycle),
              0.66 * flexibleIterations(system, aligned({{"spectral: selection", "boxes"}})));
  }
}

TEST(AlignedAggregation, SolvesWithoutElementsAndAtHigherOrder) {
  LinearSystem system = Chen::rotatedAnisotropy(50, M_PI / 6, MPI_COMM_WORLD);
  system.elements = {};
  EXPECT_LE(flexibleIterations(system, aligned()), 27);
  Gallery::Box cubic({12, 12}, Gallery::kLowX);
  cubic.order = 3;
  EXPECT_LE(flexibleIterations(Model(Gallery::diffusion(cubic)).build(), aligned()), 20);
}

TEST(AlignedAggregation, IsBlindToUnitsGivenTheNullVector) {
  Model model(square());
  const int plain = flexibleIterations(model.build(), aligned());
  const auto unit = [](GlobalIndex i) { return (i % 2 == 0 ? 1.0 : -1.0) * (1 + i % 7); };
  model.scale(unit);
  const LinearSystem system = model.build();
  const auto vector = Teuchos::rcp(new MultiVector(system.matrix->getRowMap(), 1));
  for (int row = 0; row < static_cast<int>(vector->getLocalLength()); ++row)
    vector->replaceLocalValue(row, 0, 1 / unit(vector->getMap()->getGlobalElement(row)));
  ParameterList list = aligned();
  EXPECT_THAT(report(*setUp(system, list)).warnings, testing::Contains(HasSubstr("Nullspace")));
  list.sublist("user data").set("Nullspace", vector);
  EXPECT_NEAR(flexibleIterations(system, list), plain, 2);
}

TEST(AlignedAggregation, SolvesAFloatingBodyADominantMatrixAndOneWithEmptyRanks) {
  LinearSystem floating = Model(square(Gallery::kNoFace)).build();
  *floating.rhs = times(*floating.matrix, *floating.rhs);
  EXPECT_LE(flexibleIterations(floating, aligned()), 12);
  Model model(square());
  model.rowOwner = [](GlobalIndex /*row*/, int ranks) { return ranks - 1; };
  EXPECT_LE(flexibleIterations(model.build(), aligned()), 15);
  model.editRow = [](GlobalIndex row, auto& entries) { entries[row] *= 3; };
  EXPECT_LE(flexibleIterations(model.build(), aligned()), 5);
}

TEST(AlignedAggregation, CanBeSetUpAgainWithAnyReuse) {
  const LinearSystem system = Chen::rotatedAnisotropy(40, 0.5, MPI_COMM_WORLD);
  for (const char* reuse : {"agglomerates", "P"}) {
    const auto cycle = setUp(system, aligned({{"reuse: type", reuse}}));
    const int fresh = flexibleIterations(system, *cycle);
    reusePreconditioner(system.matrix, system.elements, *cycle);
    EXPECT_EQ(flexibleIterations(system, *cycle), fresh) << reuse;
  }
}

TEST(AlignedAggregation, ReusesNoAggregatesThatTheOldValuesLeftOut) {
  Model dominant(square());
  dominant.editRow = [](GlobalIndex row, auto& entries) { entries[row] *= 3; };
  const ParameterList list = aligned({{"reuse: type", "agglomerates"}});
  const auto cycle = setUp(dominant.build(), list);
  const LinearSystem system = Model(square()).build();
  reusePreconditioner(system.matrix, system.elements, *cycle);
  EXPECT_EQ(flexibleIterations(system, *cycle), flexibleIterations(system, list));
}

TEST(AlignedAggregation, RefusesElasticityAndOptionsThatDoNotFit) {
  const Model plate(Gallery::elasticity(Gallery::Box({24, 12}, Gallery::kLowX)));
  EXPECT_THAT(refusal(plate.build(), aligned()), HasSubstr("use the method spectral"));
  const LinearSystem system = Model(square()).build();
  EXPECT_THAT(refusal(system, aligned({{"spectral: selection", "given"}})),
              HasSubstr("AggregateLabels"));
  EXPECT_THAT(refusal(system, aligned({{"agglomeration: method", "face-weights"}})),
              HasSubstr("share nodes"));
  EXPECT_THAT(
      refusal(system, aligned({{"spectral: selection", "fixed"}, {"coarse: max size", "5"}})),
      HasSubstr("finest level only"));
}

TEST(AlignedAggregates, ServeMueLusTentativeAndSmoothedProlongators) {
  const LinearSystem system = Chen::rotatedAnisotropy(58, M_PI / 4, MPI_COMM_WORLD);
  ParameterList list = exampleList("aligned-smoothed.xml");
  setOption(list, "max levels", "2");
  const Solve smoothed(system, list);
  EXPECT_EQ(smoothed.rows()[1], report(*setUp(system, aligned())).levels[1].rows);
  EXPECT_LT(smoothed.iterations,
            0.8 * Solve(system, preset("muelu-sa", {{"max levels", "2"}})).iterations);

  ParameterList& hierarchy = list.sublist("Hierarchy");
  hierarchy.set("max levels", 10).remove("Stock");
  hierarchy.set("cycle type", "K")
      .sublist("Aligned")
      .set("P", "tentative P")
      .remove("numDesiredLevel");
  hierarchy.sublist("Aligned").set("numDesiredLevel", 10).set("Smoother", "BlockSmootherFactory");
  EXPECT_NEAR(flexibleIterations(system, list), flexibleIterations(system, aligned()), 3);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
