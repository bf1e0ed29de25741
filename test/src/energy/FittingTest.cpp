#include "Dense.hpp"
#include "elements/coarsening/Cover.hpp"
#include "elements/coarsening/partitions/ElementPartition.hpp"
#include "elements/level/LevelImport.hpp"
#include "elements/spaces/coarse/CoarseElements.hpp"
#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "elements/spaces/prolongators/SmoothVectors.hpp"

namespace MueLuAMGe::Testing {
namespace {

constexpr int kCells = 24;

/// 1, x and y on a square whose side x = 0 is eliminated.
double linearFunction(GlobalIndex row, int k) {
  const GlobalIndex x = row / (kCells + 1);
  return static_cast<double>(k == 0 ? 1 : k == 1 ? x : row % (kCells + 1));
}

/// A level reproduces a vector exactly if the Galerkin solution for A v is v.
void expectFitOnEveryLevel(const LinearSystem& system, const ParameterList& parameters,
                           const RCP<MultiVector>& vectors) {
  const MultiVector loads = times(*system.matrix, *vectors);
  for (const int level : {1, 2}) {
    const CoarseModel model(system.matrix, system.elements, level,
                            withVectors(parameters, vectors));
    EXPECT_LT(model.matrix()->getGlobalNumRows(), model.report().levels[level - 1].rows);
    const auto back = model.solve(loads, {1e-12, 100});
    for (std::size_t k = 0; k < vectors->getNumVectors(); ++k)
      EXPECT_LT(relativeDistance(*back->getVector(k), *vectors->getVector(k)), 1e-8) << level;
  }
}

TEST(Fitting, LinearFunctionsAreExactOnEveryLevelWithAnyGroups) {
  const LinearSystem system = laplaceOnSquare(kCells, Gallery::kLowX);
  for (const std::string groups : {"all", "edges", "needed"}) {
    // Even a minimization that stops at once keeps the constraints.
    for (const std::string tolerance : {"1e-3", "1"}) {
      expectFitOnEveryLevel(
          system,
          preset("energy-min", {"energy: groups=" + groups, "energy: tolerance=" + tolerance}),
          tabulated(system, 3, linearFunction));
    }
  }
}

TEST(Fitting, RigidBodyModesAreExactOnEveryLevel) {
  const LinearSystem system = beamWithRigidBodyModes();
  expectFitOnEveryLevel(system, preset("energy-min", {"agglomeration: factors=18,6"}),
                        system.nullspace);
}

TEST(Fitting, RandomVectorsAreExactOnScatteredRowsAndElements) {
  for (int seed = 0; seed < 3; ++seed) {
    Model model(Gallery::diffusion(Gallery::Box({16, 16}, Gallery::kLowY)));
    const auto draw = [seed](std::uint64_t key, int ranks) {
      return static_cast<int>(scramble(scramble(seed) + key) % ranks);
    };
    model.rowOwner = [&](GlobalIndex row, int ranks) { return draw(row / 40, ranks); };
    model.elementOwner = [&](std::size_t element, int ranks) { return draw(element / 64, ranks); };
    const LinearSystem system = model.build();
    expectFitOnEveryLevel(system, preset("energy-min", {"agglomeration: factors=16,4"}),
                          tabulated(system, 2, [&](GlobalIndex row, int k) {
                            return noise(scramble(2 * seed + k) + row);
                          }));
  }
}

TEST(Fitting, DependentAndZeroVectorsChangeNothing) {
  const LinearSystem system = laplaceOnSquare(kCells, Gallery::kLowX);
  const ParameterList method = preset("energy-min", {"energy: groups=all"});
  const auto redundant = tabulated(system, 5, [](GlobalIndex row, int k) {
    return k < 3 ? linearFunction(row, k) : k == 3 ? 0 : 0.1 * linearFunction(row, 1) - 0.7;
  });
  const Solve plain(system, withVectors(method, tabulated(system, 3, linearFunction)));
  const Solve solve(system, withVectors(method, redundant));
  EXPECT_EQ(solve.rows()[1], plain.rows()[1]);
  EXPECT_LE(solve.iterations, plain.iterations + 1);
}

TEST(Fitting, AVectorThatVanishesOnAgglomeratesIsFittedWithAWarning) {
  const LinearSystem system = laplaceOnSquare(kCells, Gallery::kLowX);
  const auto half = tabulated(
      system, 1, [](GlobalIndex row, int) { return linearFunction(row, 1) > 11 ? 1 : 0; });
  expectFitOnEveryLevel(system, preset("energy-min"), half);
  const Solve solve(system, withVectors(preset("energy-min"), half));
  EXPECT_LE(solve.iterations, 20);
  EXPECT_THAT(solve.levels.warnings, testing::Contains(HasSubstr("vanishes on")));
}

TEST(Fitting, BadVectorsAndOptionsAreRefused) {
  LinearSystem system = laplaceOnSquare(kCells, Gallery::kLowX);
  const auto constant = [&](double value) {
    return tabulated(system, 2, [=](GlobalIndex, int) { return value; });
  };
  for (const char* method : {"energy-min", "window"}) {
    EXPECT_THAT(refusal(system, withVectors(preset(method), constant(0))), HasSubstr("are zero"));
    EXPECT_THAT(refusal(system, withVectors(preset(method), constant(NAN))), HasSubstr("NaN"));
  }
  EXPECT_THAT(
      refusal(system, withVectors(preset("energy-min", {"energy: basis=moments"}), constant(1))),
      HasSubstr("depend on each other"));
  for (const std::string factors : {"8,1", "8;4", "-3", "8,2x2"}) {
    EXPECT_THAT(refusal(system, preset("energy-min", {"agglomeration: factors=" + factors})),
                HasSubstr("agglomeration: factors"));
  }
  EXPECT_THAT(refusal(system, preset("energy-min", {"agglomeration: method=nodes"})),
              HasSubstr("needs a partition"));
  system.elements = {};
  EXPECT_THAT(refusal(system, preset("energy-min")), HasSubstr("use the method window"));
}

TEST(Fitting, ALoneConstantIsSplitIntoTheComponentsOfASystem) {
  const auto vectorsFor = [](const Problem& problem) {
    return Solve(Model(problem).build(), preset("energy-min"))
        .levels.levels[0]
        .figures.at("vectors");
  };
  EXPECT_EQ(vectorsFor(Gallery::elasticity(Gallery::Box({12, 12}, Gallery::kLowX))), 2);
  Gallery::Box cubic({6, 6}, Gallery::kAllFaces);
  cubic.order = 3;
  EXPECT_EQ(vectorsFor(Gallery::diffusion(cubic)), 1);
}

/// A level outside MueLu, with its elements partitioned.
struct Agglomerated {
  Agglomerated(const LinearSystem& system, int size)
      : given(viewOf(system.elements)),
        level(importLevel(rowsOf(*system.matrix), &given, {true, 1, nullptr})),
        agglomerates(partitionElements(
            *level.elements, {PartitionRequest::Method::graph, size, 0, false, {}, false})) {}

  ElementSet given;
  ImportedLevel level;
  Agglomerates agglomerates;
};

TEST(IntersectionSets, HaveOneMasterAndAreWholeAcrossRanks) {
  const LinearSystem system = laplaceOnSquare(kCells, Gallery::kNoFace);
  const Agglomerated fine(system, 16);
  const NodeSpace& space = fine.level.elements->space;
  const IntersectionSets sets(fine.agglomerates.nodes, space);
  double nodes = 0;
  double memberships = 0;
  for (int set = 0; set < sets.size(); ++set) {
    if (sets.master(set) != space.comm().rank()) continue;
    nodes += sets.nodes[set].size();
    memberships += sets.nodes[set].size() * sets.agglomerates[set].size();
  }
  EXPECT_EQ(space.comm().sum(nodes), space.comm().sum(space.owned()));
  EXPECT_EQ(space.comm().sum(memberships), space.comm().sum(fine.agglomerates.nodes.starts.back()));
}

TEST(Fitting, EachCoarseElementKeepsTheRigidBodyModesInItsNullSpace) {
  const LinearSystem system = beamWithRigidBodyModes(Gallery::kNoFace);
  const Agglomerated fine(system, 27);
  const BlockSystem& blocks = *fine.level.system;
  const Communicator& comm = blocks.nodes.comm();
  std::vector<std::vector<double>> modes(6);
  for (int k = 0; k < 6; ++k) modes[k] = download(readColumn(*system.nullspace, k).values);
  const CoarseBasis space = fittedSpace({blocks, *fine.level.elements, fine.agglomerates},
                                        normalizedVectors(blocks, modes), {3, 1e-3});
  const int owned = space.p.coarse.ownedUnknowns();
  const auto ids = rowMapOf(contiguousMap(owned, *system.matrix->getRowMap())).ids;
  const ElementSet coarse =
      localGalerkinElements(*fine.level.elements, fine.agglomerates.elements, space.p, blocks, ids);
  const std::vector<double> values = download(coarse.values);
  // On an element with one coarse node all terms are rounding errors, so others give the scale.
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  largest = comm.max(largest);
  for (const Vector& vector : space.vectors) {
    std::vector<double> all(std::llround(comm.sum(owned)), 0.0);
    const std::vector<double> own = download(vector);
    for (int i = 0; i < owned; ++i) all[ids[i]] = own[i];
    all = comm.sum(all);
    auto value = values.begin();
    for (int element = 0; element < coarse.size(); ++element) {
      double energy = 0;
      double size = 0;
      for (int i = coarse.starts[element]; i < coarse.starts[element + 1]; ++i) {
        for (int j = coarse.starts[element]; j <= i; ++j) {
          const double term = *value++ * all[coarse.ids[i]] * all[coarse.ids[j]];
          energy += i == j ? term : 2 * term;
          size += std::abs(term);
        }
      }
      EXPECT_LT(std::abs(energy), 1e-12 * std::max(size, largest));
    }
  }
}

/// 3 x 3 equal bricks on a free square, which so have equal shares in the partition of unity.
class MinimalEnergy : public OnOneRank {
 protected:
  static constexpr int kBrick = 4;
  static constexpr int kSide = 3 * kBrick + 1;

  static bool holds(int brick, int node) {
    const int x = node / kSide - brick / 3 * kBrick;
    const int y = node % kSide - brick % 3 * kBrick;
    return x >= 0 && x <= kBrick && y >= 0 && y <= kBrick;
  }
  static double function(GlobalIndex node, int k) { return k == 0 ? 1 : std::sin(0.3 * node); }

  /// The pairs of a node and a column that may be nonzero on a brick.
  static std::vector<std::pair<int, int>> entriesOn(int brick, const std::vector<int>& coarse) {
    std::vector<std::pair<int, int>> entries;
    for (int node = 0; node < kSide * kSide; ++node) {
      const bool isCoarse = std::count(coarse.begin(), coarse.end(), node) > 0;
      for (int column = 0; column < static_cast<int>(coarse.size()); ++column) {
        bool reaches = holds(brick, node) && (!isCoarse || coarse[column] == node);
        for (int other = 0; other < 9; ++other)
          reaches = reaches && (!holds(other, node) || holds(other, coarse[column]));
        if (reaches) entries.emplace_back(node, column);
      }
    }
    return entries;
  }

  /// Solves equations 2.1 and 2.2 with Lagrange multipliers, and adds the brick's share to p.
  void addBrick(int brick, const std::vector<int>& coarse, Whole& p) const {
    Whole a(kSide * kSide, kSide * kSide);
    for (const auto& [ids, matrix] : model.elements) {
      if (!holds(brick, ids.front()) || !holds(brick, ids.back())) continue;
      for (int k = 0; k < 16; ++k) a(ids[k / 4], ids[k % 4]) += matrix[k];
    }
    const auto entries = entriesOn(brick, coarse);
    const int n = static_cast<int>(entries.size());
    const int size = n + 2 * (kBrick + 1) * (kBrick + 1);
    Whole saddle(size, size);
    Whole load(size, 1);
    for (int i = 0, constraint = n; i < n; ++i) {
      const auto [node, column] = entries[i];
      if (i > 0 && node != entries[i - 1].first) constraint += 2;
      for (int j = 0; j < n; ++j)
        saddle(i, j) = entries[j].second == column ? a(node, entries[j].first) : 0;
      for (int k = 0; k < 2; ++k) {
        saddle(i, constraint + k) = saddle(constraint + k, i) = function(coarse[column], k);
        load(constraint + k, 0) = function(node, k);
      }
    }
    const Whole x = solved(saddle, load);
    for (int i = 0; i < n; ++i) {
      int bricks = 0;
      for (int other = 0; other < 9; ++other) bricks += holds(other, entries[i].first) ? 1 : 0;
      p(entries[i].first, entries[i].second) += x(i, 0) / bricks;
    }
  }

  const Model model{
      Gallery::diffusion(Gallery::Box({kSide - 1, kSide - 1}), Gallery::along({0.8, 0.6, 0}, 0.1))};
};

TEST_F(MinimalEnergy, EqualsADenseSolve) {
  const LinearSystem system = model.build();
  for (const std::string groups : {"all", "needed"}) {
    const Whole p = firstProlongator(
        system,
        withVectors(preset("energy-min", {"agglomeration: grid=12x12", "agglomeration: factors=4x4",
                                          "energy: groups=" + groups, "energy: tolerance=1e-10"}),
                    tabulated(system, 2, function)));
    std::vector<int> coarse(p.numCols());
    for (int k = 0; k < p.numRows() * p.numCols(); ++k) {
      if (std::abs(p.values()[k] - 1) < 1e-12) coarse[k / p.numRows()] = k % p.numRows();
    }
    Whole difference(p.numRows(), p.numCols());
    for (int brick = 0; brick < 9; ++brick) addBrick(brick, coarse, difference);
    difference -= p;
    EXPECT_LT(difference.normInf(), 1e-6) << groups;
  }
}

TEST_F(MinimalEnergy, AStiffAgglomerateDecidesTheRowsThatItShares) {
  const auto sharedRows = [](double left, const Gallery::Tensor& right) {
    const auto tensor = [&](const Gallery::Cell& cell) {
      return cell.index[0] < 4 ? Gallery::isotropic(left) : right;
    };
    const LinearSystem system = Model(Gallery::diffusion(Gallery::Box({8, 8}), tensor)).build();
    const Whole p = firstProlongator(
        system, preset("energy-min", {"agglomeration: grid=8x8", "agglomeration: factors=4x4",
                                      "energy: groups=all", "energy: mode threshold=0"}));
    return Whole(Teuchos::Copy, p, 9, p.numCols(), 4 * 9, 0);
  };
  const auto changeFor = [&](double left) {
    Whole change = sharedRows(left, Gallery::isotropic(1));
    change -= sharedRows(left, Gallery::along({0.8, 0.6, 0}, 0.01));
    return change.normInf();
  };
  EXPECT_GT(changeFor(1), 1e-2);
  EXPECT_LT(changeFor(1e6), 1e-5);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
