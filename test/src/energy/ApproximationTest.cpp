#include "Dense.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// The constants of Vassilevski (2010) for a coarse space on a clamped square.
struct Constants {
  Constants(int cells, const ParameterList& parameters) {
    const LinearSystem system = laplaceOnSquare(cells, Gallery::kAllFaces);
    a = whole(*system.matrix);
    p = firstProlongator(system, parameters);
    unit = identity(a.numRows());
    norm = largestRatio(a, unit);
  }

  /// ‖v - P c‖²_D ≤ weak ‖v‖²_A
  double weak() const { return a(0, 0) * largestRatio(distanceToRange(p, unit), a); }
  /// ‖A‖² ‖v - P c‖² ≤ strong ‖A v‖² (6.10)
  double strong() const {
    return norm * norm * largestRatio(distanceToRange(p, unit), dotted(a, a));
  }
  /// ‖A‖ ‖v - P c‖²_A ≤ strongInEnergy ‖A v‖² (5.1)
  double strongInEnergy() const { return norm * largestRatio(distanceToRange(p, a), dotted(a, a)); }

  Whole a;
  Whole p;
  Whole unit;
  double norm;
};

TEST(WeakApproximation, OfSpectralSetsIsBoundedByTheThreshold) {
  for (const double threshold : {0.15, 0.5}) {
    const Constants space(
        16, preset("energy-min", {"energy: basis=spectral", "agglomeration: factors=64",
                                  "energy: threshold=" + std::to_string(threshold)}));
    EXPECT_LT(space.weak(), 3 / threshold);  // an element touches up to three sets between bricks
    EXPECT_LT(space.p.numCols(), 0.6 * space.p.numRows());
  }
}

using Approximation = OnOneRank;

TEST_F(Approximation, IsWeakForFittedSpacesAndWindowsWhateverTheMesh) {
  for (const ParameterList& method :
       {preset("energy-min", {"agglomeration: factors=9", "energy: groups=all"}),
        preset("window")}) {
    for (const int cells : {12, 21}) EXPECT_LT(Constants(cells, method).weak(), 3);
  }
}

TEST_F(Approximation, IsStrongForExactWindowsWhateverTheMeshButNotForOnePass) {
  const ParameterList onePass =
      preset("window", {"agglomeration: radius=3", "window: max unknowns=0"});
  const ParameterList exact = changed(
      onePass, {"window: complement=exact", "window: tolerance=0.02", "window: max share=1"});
  // δ / β of Theorem 6.1, with μ = 0 and ‖S_w‖ above half of ‖A‖².
  for (const int cells : {15, 22}) EXPECT_LT(Constants(cells, exact).strong(), 2 / 0.02);
  EXPECT_GT(Constants(22, onePass).strong(), 2 * Constants(15, onePass).strong());
}

TEST(StrongApproximation, OfOverlappingWindowsImprovesWithIterationsUpToTheExactBound) {
  const ParameterList windows = preset(
      "window", {"agglomeration: radius=3", "window: tolerance=0.02", "window: max share=1"});
  const double once = Constants(16, windows).strong();
  const double twice = Constants(16, changed(windows, {"window: iterations=2"})).strong();
  EXPECT_LT(twice, 0.75 * once);
  EXPECT_LT(Constants(16, changed(windows, {"window: complement=exact"})).strong(), 2 / 0.02);
}

TEST(StrongApproximation, OfElementWindowsIsBoundedByTheTolerance) {
  for (const double tolerance : {0.05, 0.25}) {
    const Constants space(16, preset("window", {"agglomeration: method=factors",
                                                "agglomeration: factors=64", "window: max share=1",
                                                "window: tolerance=" + std::to_string(tolerance)}));
    EXPECT_LT(space.strongInEnergy(), 2 / tolerance);
    EXPECT_LT(space.p.numCols(), 0.8 * space.p.numRows());
  }
}

TEST(Moments, SweepsBringTheSumOfTheFunctionsToTheVector) {
  const LinearSystem system = laplaceOnSquare(20, Gallery::kAllFaces);
  const auto bump = [](GlobalIndex row, int /*k*/) {
    const GlobalIndex x = row / 19;
    return std::sin(M_PI * (x + 1) / 20) * std::sin(M_PI * (row % 19 + 1) / 20);
  };
  const auto distanceAfter = [&](const std::string& sweeps) {
    const auto vector = tabulated(system, 1, bump);
    const CoarseModel model(
        system.matrix, system.elements, 1,
        withVectors(preset("energy-min", {"energy: basis=moments", "agglomeration: factors=16",
                                          "energy: sweeps=" + sweeps}),
                    vector));
    MultiVector ones(model.matrix()->getRowMap(), 1);
    ones.putScalar(1);
    return relativeDistance(times(*model.interpolation(), ones), *vector);
  };
  EXPECT_GT(distanceAfter("0"), 0.02);
  EXPECT_LT(distanceAfter("20"), 0.004);
}

TEST(Moments, SweepsLeaveTheFunctionsOfSoftAgglomeratesAccurate) {
  const LinearSystem system =
      Model(Gallery::diffusion(Gallery::Box({24, 24}, Gallery::kAllFaces),
                               [](const Gallery::Cell& cell) {
                                 return Gallery::isotropic(cell.index[0] < 6 ? 1e4 : 1);
                               }))
          .build();
  const auto load = tabulated(system, 1, [](GlobalIndex, int) { return 1.0; });
  const auto errorAfter = [&](const std::string& sweeps) {
    const CoarseModel model(
        system.matrix, system.elements, 1,
        preset("energy-min", {"energy: basis=moments", "agglomeration: grid=24x24",
                              "agglomeration: factors=6x6", "energy: sweeps=" + sweeps}));
    return model.errors(*load, *model.solve(*load))[0].relativeEnergy;
  };
  EXPECT_LT(errorAfter("8"), 1.5 * errorAfter("0"));
}

using MomentFunctions = OnOneRank;

TEST_F(MomentFunctions, HaveTheGivenMomentsAndTheLeastEnergy) {
  constexpr int kInner = 15;  // nodes along a side of 4 x 4 bricks of 4 x 4 cells
  const LinearSystem system = laplaceOnSquare(kInner + 1, Gallery::kAllFaces);
  const auto function = [](GlobalIndex row, int k) { return k == 0 ? 1.0 : (row % kInner) / 14.0; };
  const Whole p = firstProlongator(
      system,
      withVectors(preset("energy-min", {"energy: basis=moments", "energy: sweeps=0",
                                        "agglomeration: grid=16x16", "agglomeration: factors=4x4"}),
                  tabulated(system, 2, function)));
  const auto share = [](int place, int brick) {
    const int offset = std::abs(place + 1 - (4 * brick + 2));
    return offset < 2 ? 1 : offset == 2 ? 0.5 : 0;
  };
  Whole moments(p.numRows(), 32);
  Whole vectors(p.numRows(), 2);
  for (int row = 0; row < p.numRows(); ++row) {
    for (int c = 0; c < 32; ++c) {
      vectors(row, c % 2) = function(row, c % 2);
      moments(row, c) =
          share(row / kInner, c / 8) * share(row % kInner, c / 2 % 4) * function(row, c % 2);
    }
  }
  const Whole found = dotted(moments, p);
  const Whole wanted = dotted(moments, vectors);
  for (int k = 0; k < 32 * 32; ++k)
    EXPECT_NEAR(found(k / 32, k % 32), k / 64 == k % 32 / 2 ? wanted(k / 32, k % 2) : 0, 1e-9);

  // On its support, A φ is a combination of the constraints.
  const Whole loads = dotted(whole(*system.matrix), p);
  for (const int column : {0, 11}) {
    Whole constraints = moments;
    Whole load(p.numRows(), 1);
    for (int row = 0; row < p.numRows(); ++row) {
      load(row, 0) = p(row, column) != 0 ? loads(row, column) : 0;
      for (int c = 0; c < 32 && p(row, column) == 0; ++c) constraints(row, c) = 0;
    }
    const Whole rest = dotted(distanceToRange(constraints, identity(p.numRows())), load);
    EXPECT_LT(rest.normFrobenius(), 1e-6 * load.normFrobenius());
  }
}

}  // namespace
}  // namespace MueLuAMGe::Testing
