#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <set>

#include "MueLuAMGe/Error.hpp"
#include "gallery/Fields.hpp"
#include "gallery/Gallery.hpp"

namespace MueLuAMGe::Gallery {
namespace {

using Field = std::function<double(const Point&, int component)>;

/// u^T A u for the interpolant of a field, on a problem without eliminated nodes.
double fieldEnergy(const Problem& problem, const Field& field) {
  std::vector<double> u(problem.unknowns);
  const RowTable& table = problem.coordinates;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    Point x{};
    std::copy_n(&table.values[i * table.columns], table.columns, x.begin());
    u[table.rows[i]] = field(x, static_cast<int>(table.rows[i] % problem.unknownsPerNode));
  }
  double energy = 0;
  const Elements& elements = problem.elements;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const GlobalIndex* ids = elements.unknowns(e);
    for (std::size_t i = 0; i < elements.unknownCount(e); ++i) {
      for (std::size_t j = 0; j < elements.unknownCount(e); ++j) {
        energy += u[ids[i]] * elements.entry(e, i, j) * u[ids[j]];
      }
    }
  }
  return energy;
}

/// Boxes of volume 3 with each kind of element, distorted as far as allowed.
std::vector<Box> distortedBoxes() {
  std::vector<Box> boxes{Box({5, 4}),    Box({3, 2}),    Box({4, 3, 3}),
                         Box({4, 3, 3}), Box({2, 2, 2}), Box({4, 4, 3})};
  boxes[1].order = 2;
  boxes[3].layered = true;
  boxes[4].order = 3;
  boxes[5].tetrahedra = true;
  for (Box& box : boxes) {
    box.lengths = {2, 1.5, 1};
    box.distortion = box.tetrahedra ? 0.15 : 0.25;
  }
  return boxes;
}

/// All that shares hold, in a form that does not depend on order.
struct Contents {
  std::multimap<std::vector<GlobalIndex>, std::vector<double>> elements;
  std::multimap<GlobalIndex, double> loads;

  void add(const Problem& share) {
    for (std::size_t e = 0; e < share.elements.size(); ++e) {
      const std::size_t k = share.elements.unknownCount(e);
      const GlobalIndex* ids = share.elements.unknowns(e);
      const double* values = share.elements.lowerTriangle(e);
      elements.insert({{ids, ids + k}, {values, values + k * (k + 1) / 2}});
    }
    for (std::size_t i = 0; i < share.rhs.rows.size(); ++i) {
      loads.emplace(share.rhs.rows[i], share.rhs.values[i]);
    }
  }
};

TEST(Box, DiffusionGivesALinearFieldItsExactEnergy) {
  for (const Box& box : distortedBoxes()) {
    const Problem problem = diffusion(box, along({3, 4, 0}, 0.5));
    const auto field = [](const Point& x, int) { return 7 + x[0] + 2 * x[1]; };
    EXPECT_NEAR(fieldEnergy(problem, field), 3 * (0.5 * 5 + 0.5 * 2.2 * 2.2), 1e-9);
  }
}

TEST(Box, CubicElementsGiveACubicFieldItsExactEnergy) {
  Box box({2, 1, 1});
  box.order = 3;
  const auto field = [](const Point& x, int) { return x[0] * x[0] * x[0]; };
  EXPECT_NEAR(fieldEnergy(diffusion(box), field), 9.0 / 5, 1e-12);
}

TEST(Box, ElasticityGivesRotationNoEnergyAndStretchItsExactEnergy) {
  for (const Box& box : distortedBoxes()) {
    const Problem problem = elasticity(box, Elasticity{2.5, 0.25});  // lambda = mu = 1
    const auto rotation = [](const Point& x, int c) { return Point{-x[1], x[0], 1}[c]; };
    const auto stretch = [](const Point& x, int c) { return c == 0 ? x[0] : 0; };
    EXPECT_NEAR(fieldEnergy(problem, rotation), 0, 1e-10);
    EXPECT_NEAR(fieldEnergy(problem, stretch), 3 * 3, 1e-10);
  }
}

TEST(Box, PlaneStressGivesUniaxialTensionYoungsModulus) {
  const auto tension = [](const Point& x, int c) { return c == 0 ? x[0] : -0.3 * x[1]; };
  EXPECT_NEAR(fieldEnergy(elasticity(Box({2, 2}), planeStress({5, 0.3})), tension), 5, 1e-12);
}

TEST(Box, EliminatedFacesLoseTheirUnknownsAndHeldOnesKeepThem) {
  Box box({3, 2}, kHighX | kLowY);
  box.held = [](const Point& x, int component) { return x[0] == 0 && component == 1; };
  const Problem problem = elasticity(box);
  EXPECT_EQ(problem.unknowns, 3 * 2 * 2);
  EXPECT_THAT(problem.fixed, testing::ElementsAre(1, 3));
}

TEST(Gallery, SharesAddUpToTheSameProblemOnAnyNumberOfRanks) {
  const Variant variant{0.003, 5, 0.1};
  for (const std::string& name : problemNames()) {
    const Problem problem = makeProblem(name, variant);
    Contents whole;
    whole.add(problem);
    Contents shares;
    for (int rank = 0; rank < 11; ++rank) shares.add(makeProblem(name, variant, {rank, 11}));
    if (name != "helmholtz") {  // whose load lies on faces, and adds up in another order
      EXPECT_EQ(static_cast<GlobalIndex>(whole.loads.size()), problem.unknowns) << name;
      EXPECT_TRUE(whole.loads == shares.loads) << name;
    }
    EXPECT_TRUE(std::is_permutation(whole.elements.begin(), whole.elements.end(),
                                    shares.elements.begin(), shares.elements.end()))
        << name;
  }
}

TEST(Box, AnEvenGridHasOneElementMatrixBitForBit) {
  Box box({7, 3, 5});
  box.lengths = {0.1, 1.0 / 3, 7};
  Contents contents;
  contents.add(elasticity(box));
  for (const auto& element : contents.elements)
    ASSERT_EQ(element.second, contents.elements.begin()->second);
}

TEST(Box, RefusesAnOrderThatNoCellHas) {
  Box box({2, 2});
  box.order = 4;
  EXPECT_THROW(diffusion(box), InputError);
}

TEST(Gallery, DistortionLeavesNoTwoElementsAlike) {
  Contents contents;
  contents.add(makeProblem("elasticity3d", {0.01, 0, 0.1}));
  std::set<std::vector<double>> matrices;
  for (const auto& element : contents.elements) matrices.insert(element.second);
  EXPECT_EQ(matrices.size(), contents.elements.size());
}

TEST(Gallery, RefusesBadNamesScalesAndDistortions) {
  EXPECT_THAT([] { makeProblem("shell"); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("shell3d")));
  EXPECT_THROW(makeProblem("poisson3d", {0}), InputError);
  EXPECT_THROW(makeProblem("poisson3d", {1e30}), InputError);
  EXPECT_THROW(makeProblem("poisson3d", {0.001, 0, 0.5}), InputError);
}

TEST(Gallery, ReadsParametersAfterTheName) {
  EXPECT_EQ(makeProblem("helmholtz:kh=2,cells=6").unknowns, 2 * (7 * 7 * 7 - 2 * 2 * 2));
  EXPECT_EQ(makeProblem("shearband:cells=4,ratio=-0.5").unknowns, 3 * 5 * 5 * 5);
  EXPECT_THAT([] { makeProblem("helmholtz:k=2"); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("cells, kh")));
  for (const char* name : {"helmholtz:kh", "helmholtz:kh=1,5", "helmholtz:kh=1,kh=2",
                           "helmholtz:cells=4.5", "shearband:ratio=nan", "poisson3d:cells=4"})
    EXPECT_THROW(makeProblem(name), InputError) << name;
}

TEST(Fields, FibresFillTheirShareAndNoiseHasUnitVariance) {
  const IndexRange cells{{0, 0, 0}, {40, 40, 40}};
  const Fibres fibres(Random(1), 40, 0.03);
  const SmoothNoise noise(Random(2), cells, {1.5, 3, 0.3});
  double filled = 0;
  double squares = 0;
  cells.forEach([&](const Index& cell) {
    filled += fibres.contain(cell) ? 1 : 0;
    squares += noise.at(cell) * noise.at(cell);
  });
  EXPECT_NEAR(filled / 64000, 0.03, 0.005);
  EXPECT_NEAR(squares / 64000, 1, 0.15);
}

}  // namespace
}  // namespace MueLuAMGe::Gallery
