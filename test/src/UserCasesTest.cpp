// Awkward but valid systems, each of a kind that has tripped multigrid libraries.

#include <numeric>
#include <random>

#include "Model.hpp"

namespace MueLuAMGe::Testing {
namespace {

Model::Element spring(GlobalIndex a, GlobalIndex b) { return {{a, b}, {1, -1, -1, 1}}; }

TEST(UserCase, UnitsDoNotMatter) {
  const Solve plain(Model(beam()).build(), withModes());
  const std::vector<std::function<double(GlobalIndex)>> factors{
      [](GlobalIndex) { return 1e-6; }, [](GlobalIndex) { return 1e6; },
      [](GlobalIndex) { return 1e-30; },
      [](GlobalIndex i) { return std::pow(10.0, i * 7 % 5 - 2); }};
  for (const auto& factor : factors) {
    Model model(beam());
    model.scale(factor);
    const LinearSystem system = model.build();
    {
      const auto load = system.rhs->getDataNonConst(0);
      for (int i = 0; i < load.size(); ++i)
        load[i] *= factor(system.rhs->getMap()->getGlobalElement(i));
    }
    const Solve scaled(system, withModes());
    EXPECT_EQ(scaled.rows(), plain.rows());
    EXPECT_NEAR(scaled.iterations, plain.iterations, 2);
  }
}

TEST(UserCase, TheOrderOfTheUnknownsMattersLittle) {
  const Model byNode(beam());
  std::vector<GlobalIndex> byComponent(byNode.size);
  for (GlobalIndex i = 0; i < byNode.size; ++i) byComponent[i] = i % 3 * (byNode.size / 3) + i / 3;
  std::vector<GlobalIndex> atRandom = byComponent;
  std::shuffle(atRandom.begin(), atRandom.end(), std::mt19937(1));
  const int expected = Solve(byNode.build(), withModes()).iterations;
  for (const auto& number : {byComponent, atRandom}) {
    Model model = byNode;
    model.renumber([&](GlobalIndex i) { return number[i]; });
    std::vector<GlobalIndex> former(number.size());
    for (GlobalIndex i = 0; i < byNode.size; ++i) former[number[i]] = i;
    model.rowOwner = [&](GlobalIndex row, int ranks) {
      return static_cast<int>(former[row] * ranks / byNode.size);
    };
    EXPECT_LE(Solve(model.build(), withModes()).iterations, 1.3 * expected);
  }
}

TEST(UserCase, ABandOneCellWideConvergesAtAnyContrast) {
  for (const double contrast : {1.0, 1e4, 1e8}) {
    const auto tensor = [&](const Gallery::Cell& cell) {
      return Gallery::isotropic(cell.index[1] == 17 ? contrast : 1);
    };
    const Solve solve(
        Model(Gallery::diffusion(Gallery::Box({36, 36}, Gallery::kLowX), tensor)).build());
    EXPECT_LE(solve.iterations, 12) << contrast;
    EXPECT_LT(asymmetry(*solve.preconditioner), 1e-6) << contrast;
  }
}

TEST(UserCase, ANearlyIncompressibleCantileverConverges) {
  for (const auto& [poisson, most] : {std::pair{0.3, 18}, {0.49, 31}, {0.4999, 200}}) {
    const Solve solve(Model(beam(poisson)).build());
    EXPECT_LE(solve.iterations, most) << poisson;
    EXPECT_LT(asymmetry(*solve.preconditioner), 1e-6) << poisson;
  }
}

TEST(UserCase, RollerSupportsSolveAsUsual) {
  Model model(beam());
  std::vector<GlobalIndex> number;
  GlobalIndex next = 0;
  for (GlobalIndex i = 0; i < model.size; ++i)
    number.push_back(i % 18 == 2 && i > 20 ? -1 : next++);
  model.renumber([&](GlobalIndex i) { return number[i]; });
  ASSERT_NE(model.size % 3, 0);
  EXPECT_LE(Solve(model.build()).iterations, 15);
}

TEST(UserCase, FixedUnknownsKeptAsRowsAreAsGoodAsEliminated) {
  constexpr GlobalIndex kFixed = 6 * 6 * 3;
  const Solve eliminated(Model(beam()).build());
  enum Style { rowsAndColumns, rowsOnly, penalty };
  for (const auto& kind :
       {std::pair{rowsAndColumns, 1e-8}, {rowsAndColumns, 1.0}, {rowsOnly, 1.0}, {penalty, 1e30}}) {
    Model model(beam(0.3, Gallery::kNoFace));
    model.rowOwner = [&](GlobalIndex row, int ranks) {
      return static_cast<int>(std::max<GlobalIndex>(0, row - kFixed) * ranks /
                              (model.size - kFixed));
    };
    model.editRow = [&](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
      for (auto& [column, value] : entries) {
        if (kind.first != penalty &&
            (row < kFixed || (column < kFixed && kind.first == rowsAndColumns)))
          value = 0;
      }
      if (row < kFixed) entries[row] = kind.second;
    };
    const LinearSystem system = model.build();
    for (GlobalIndex row = 0; row < kFixed && system.rhs->getMap()->isNodeGlobalElement(row); ++row)
      system.rhs->replaceGlobalValue(row, 0, 0);
    const Solve kept(system);
    EXPECT_EQ(kept.rows()[1], eliminated.rows()[1]) << kind.second;
    EXPECT_LE(kept.iterations, eliminated.iterations + 2) << kind.second;
    EXPECT_EQ(kept.levels.warnings.size(), kind.first == penalty ? 1U : 0U) << kind.second;
  }
}

TEST(UserCase, APenaltyIsFoundWithoutElements) {
  Model model(square(Gallery::kNoFace));
  model.editRow = [](GlobalIndex row, auto& entries) { entries[row] += row < 37 ? 1e30 : 0; };
  LinearSystem system = model.build();
  system.elements = {};
  EXPECT_LE(Solve(system).iterations, 11);
  EXPECT_LE(Solve(system, withModes()).iterations, 9);
}

TEST(UserCase, RoundingBesideAZeroDiagonalIsNoAsymmetry) {
  Elements elements;
  const std::vector<GlobalIndex> ids{0, 1};
  elements.add(ids, std::vector<double>{1, 1e-17, -1e-17, 0});
  EXPECT_TRUE(elements.isSymmetric());
  elements.add(ids, std::vector<double>{1, 1e-3, -1e-3, 0});
  EXPECT_FALSE(elements.isSymmetric());
  EXPECT_EQ(elements.entry(1, 0, 1), 1e-3);
  EXPECT_EQ(elements.entry(1, 1, 0), -1e-3);
}

TEST(UserCase, TheIdentityHasNoEmptyLevel) {
  Model model;
  model.size = 500;
  for (GlobalIndex i = 0; i < model.size; ++i) model.elements.push_back({{i}, {1}});
  // A polynomial, as on a GPU, is not exact on a diagonal.
  const Solve solve(model.build(), spectral({{"smoother: method", "gauss-seidel"}}));
  EXPECT_EQ(solve.iterations, 1);
  EXPECT_GT(solve.rows().back(), 0);
}

TEST(UserCase, FixedElementsAndDiagonalRowsDoNoHarm) {
  Model model(square());
  model.elements.push_back(spring(-1, -1));
  const GlobalIndex coupled = std::exchange(model.size, model.size + 700);
  model.editRow = [&](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
    entries[row] += row < coupled ? 0 : 5;
  };
  EXPECT_LE(Solve(model.build()).iterations, 11);
}

TEST(UserCase, FloatingBodiesSolveUnderABalancedLoad) {
  for (const Problem& body : {square(Gallery::kNoFace), beam(0.3, Gallery::kNoFace)}) {
    Model model(body);
    for (int bodies = 1; bodies <= 2; ++bodies) {
      LinearSystem system = model.build();
      *system.rhs = times(*system.matrix, *system.rhs);
      EXPECT_LE(Solve(system).iterations, 13) << bodies;
      Model other(body);
      other.renumber([&](GlobalIndex i) { return i + model.size; });
      model.elements.insert(model.elements.end(), other.elements.begin(), other.elements.end());
      model.size = other.size;
    }
  }
}

TEST(UserCase, ATrussOfCollinearNodesSolves) {
  Model model;
  model.size = 2 * GlobalIndex{300};
  const std::array<double, 4> axis{-0.6, -0.8, 0.6, 0.8};
  for (GlobalIndex node = 0; node < 300; ++node) {
    Model::Element bar{{2 * node - 2, 2 * node - 1, 2 * node, 2 * node + 1}, {}};
    for (int k = 0; k < 16; ++k) bar.matrix.push_back(axis[k / 4] * axis[k % 4]);
    model.elements.push_back(bar);
  }
  LinearSystem system = model.build();
  *system.rhs = times(*system.matrix, *system.rhs);  // nothing holds the nodes sideways
  const Solve solve(system);
  EXPECT_LE(solve.iterations, 16);
  EXPECT_LT(solve.levels.operatorComplexity, 1.1);
}

TEST(UserCase, ATermLeftOutOfTheElementsGetsAWarningAndSolves) {
  Model model(square(Gallery::kNoFace));
  model.editRow = [](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
    entries[row] += 0.01;
  };
  const Solve solve(model.build());
  EXPECT_LE(solve.iterations, 10);
  ASSERT_EQ(solve.levels.warnings.size(), 1U);
  EXPECT_THAT(solve.levels.warnings[0], HasSubstr("do not sum to the matrix"));
}

TEST(UserCase, TwoElementsSolveOnAnyNumberOfRanks) {
  Model model;
  model.size = 2;
  model.elements = {spring(-1, 0), spring(0, 1)};
  EXPECT_EQ(Solve(model.build()).iterations, 1);
  EXPECT_LE(
      Solve(model.build(), spectral({{"coarse: max size", "1"}, {"max levels", "3"}})).iterations,
      2);
}

TEST(UserCase, RowsAndElementsMayLieAnywhere) {
  const int expected = Solve(Model(square()).build(MPI_COMM_SELF)).iterations;
  Model model(square());
  model.globalId = [](GlobalIndex i) { return 1000000000 + 7 * i; };
  model.rowOwner = [&](GlobalIndex row, int ranks) {
    return ranks == 1 ? 0 : 1 + static_cast<int>(row * (ranks - 1) / model.size);
  };
  const std::vector<std::function<int(std::size_t, int)>> owners{
      [](std::size_t, int) { return 0; }, [](std::size_t, int ranks) { return ranks - 1; },
      [](std::size_t element, int ranks) { return static_cast<int>(element % ranks); }};
  for (const auto& owner : owners) {
    model.elementOwner = owner;
    EXPECT_NEAR(Solve(model.build()).iterations, expected, 2);
  }
}

TEST(UserCase, RowsDealtOutInTurnStillSolve) {
  Model model(square());
  model.rowOwner = [](GlobalIndex row, int ranks) { return static_cast<int>(row % ranks); };
  EXPECT_LE(Solve(model.build()).iterations, 25);
}

TEST(UserCase, ASystemBelowTheCoarseSizeIsSolvedDirectly) {
  const Solve solve(Model(Gallery::diffusion(Gallery::Box({9, 9}, Gallery::kLowX))).build(),
                    ParameterList());
  EXPECT_EQ(solve.rows().size(), 1U);
  EXPECT_EQ(solve.iterations, 1);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
