#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "MueLuAMGe/Error.hpp"
#include "gallery/Box.hpp"
#include "parallel/Communicator.hpp"
#include "parallel/TrilinosVersions.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
namespace {

using Dense = std::vector<double>;

class Assembly : public testing::Test {
 protected:
  Gallery::Share share() const { return {comm.rank(), comm.size()}; }
  Problem onFirstRank(const Problem& problem) const {
    return comm.rank() == 0 ? problem : Problem();
  }

  /// All of a multivector on every rank, row after row.
  Dense gather(const MultiVector& vectors) const {
    const std::size_t width = vectors.getNumVectors();
    Dense values(vectors.getGlobalLength() * width, 0.0);
    for (std::size_t j = 0; j < width; ++j) {
      const auto column = vectors.getData(j);
      for (int row = 0; row < column.size(); ++row) {
        values[vectors.getMap()->getGlobalElement(row) * width + j] = column[row];
      }
    }
    return comm.sum(values);
  }

  Dense gather(const CrsMatrix& matrix) const {
    const auto map = matrix.getRowMap();
    MultiVector identity(map, map->getGlobalNumElements());
    for (int row = 0; row < static_cast<int>(localSize(*map)); ++row) {
      identity.replaceLocalValue(row, map->getGlobalElement(row), 1);
    }
    MultiVector product(map, identity.getNumVectors());
    matrix.apply(identity, product);
    return gather(product);
  }

  void expectRefusal(const Problem& problem, const std::string& words) const {
    EXPECT_THAT([&] { assemble(problem, comm.raw()); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(words)));
  }

  Communicator comm{MPI_COMM_WORLD};
};

Dense plainSum(const Problem& problem) {
  const GlobalIndex n = problem.unknowns;
  Dense sum(n * n, 0.0);
  const Elements& elements = problem.elements;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const GlobalIndex* ids = elements.unknowns(e);
    for (std::size_t i = 0; i < elements.unknownCount(e); ++i) {
      for (std::size_t j = 0; j < elements.unknownCount(e); ++j) {
        sum[ids[i] * n + ids[j]] += elements.entry(e, i, j);
      }
    }
  }
  for (const MatrixEntry& entry : problem.entries) sum[entry.row * n + entry.column] += entry.value;
  for (const GlobalIndex id : problem.fixed) {
    for (GlobalIndex j = 0; j < n; ++j) sum[id * n + j] = sum[j * n + id] = id == j ? 1 : 0;
  }
  return sum;
}

/// Elements of mixed size, entries and constraints with small whole values, dealt out at random.
Problem randomProblem(unsigned seed, Gallery::Share share) {
  std::mt19937 random(seed);
  const auto below = [&](GlobalIndex limit) { return static_cast<int>(random() % limit); };
  const auto mine = [&] { return below(share.ranks) == share.rank; };
  Problem problem;
  problem.unknowns = GlobalIndex{2} * (1 + below(25));
  problem.unknownsPerNode = below(3);
  for (int e = below(30); e > 0; --e) {
    std::vector<int> ids(1 + below(5));
    for (int& id : ids) id = below(problem.unknowns + 1) - 1;
    const Dense matrix(ids.size() * ids.size(), below(9));
    if (mine()) problem.elements.add(ids, matrix);
  }
  for (GlobalIndex row = 0; row < problem.unknowns; ++row) {
    const MatrixEntry entry{row, below(problem.unknowns), 1.0 + below(9)};
    if (mine()) problem.entries.push_back(entry);
    if (mine()) problem.entries.push_back({row, row, 1});
    const bool fixed = below(10) == 0;
    if (mine() && fixed) problem.fixed.push_back(row);
  }
  return problem;
}

Problem renumberedAtRandom(const Problem& problem) {
  std::vector<GlobalIndex> numbers(problem.unknowns);
  std::iota(numbers.begin(), numbers.end(), 0);
  std::shuffle(numbers.begin(), numbers.end(), std::mt19937(1));
  Problem result = problem;
  result.elements = Elements();
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    const std::size_t k = problem.elements.unknownCount(e);
    std::vector<GlobalIndex> ids;
    Dense matrix;
    for (std::size_t i = 0; i < k; ++i) {
      ids.push_back(numbers[problem.elements.unknowns(e)[i]]);
      for (std::size_t j = 0; j < k; ++j) matrix.push_back(problem.elements.entry(e, i, j));
    }
    result.elements.add(ids, matrix);
  }
  for (GlobalIndex& row : result.coordinates.rows) row = numbers[row];
  return result;
}

TEST_F(Assembly, EqualsThePlainSumWhoeverHoldsTheInput) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Problem whole = randomProblem(seed, {});
    const Dense expected = plainSum(whole);
    EXPECT_EQ(gather(*assemble(onFirstRank(whole), comm.raw()).matrix), expected) << seed;
    EXPECT_EQ(gather(*assemble(randomProblem(seed, share()), comm.raw()).matrix), expected) << seed;
  }
}

TEST_F(Assembly, SumsNodesWhoseUnknownsAreNumberedFarApart) {
  Problem problem = renumberedAtRandom(Gallery::elasticity(Gallery::Box({3, 2, 2})));
  problem.unknownsPerNode = 0;
  problem.entries = {{5, 90, 1}, {90, 5, 1}};
  EXPECT_THAT(gather(*assemble(onFirstRank(problem), comm.raw()).matrix),
              testing::Pointwise(testing::DoubleNear(1e-13), plainSum(problem)));
}

TEST_F(Assembly, MovesElementsWithoutChangingThem) {
  Problem whole = Gallery::elasticity(Gallery::Box({6, 5}, Gallery::kLowX));
  const Dense expected = plainSum(whole);
  whole.fixed = {3, 20};
  Problem moved;
  moved.unknowns = whole.unknowns;
  moved.elements = assemble(onFirstRank(whole), comm.raw()).elements;
  EXPECT_GT(moved.elements.size(), 0U);
  EXPECT_THAT(comm.sum(plainSum(moved)), testing::Pointwise(testing::DoubleNear(1e-14), expected));
}

TEST_F(Assembly, KeepsCouplingsThatAreZero) {
  Problem problem;
  problem.unknowns = 2;
  problem.elements.add(std::vector{0, 1}, Dense{1, 0, 0, 1});
  EXPECT_EQ(assemble(onFirstRank(problem), comm.raw()).matrix->getGlobalNumEntries(), 4U);
}

TEST_F(Assembly, AddsRepeatedLoadsAndClearsThemAtFixedUnknowns) {
  Problem problem = Gallery::diffusion(Gallery::Box({1, 1}));
  problem.fixed = {1};
  problem.rhs = {2, {3, 1, 3, 0}, {1, 2, 3, 4, 5, 6, 7, 8}};
  EXPECT_EQ(gather(*assemble(onFirstRank(problem), comm.raw()).rhs),
            (Dense{7, 8, 0, 0, 0, 0, 6, 8}));
  problem.rhs = {};
  EXPECT_EQ(gather(*assemble(onFirstRank(problem), comm.raw()).rhs), (Dense{1, 0, 1, 1}));
}

TEST_F(Assembly, CutsARandomNumberingIntoBalancedCompactParts) {
  Problem problem = renumberedAtRandom(Gallery::diffusion(Gallery::Box({39, 39})));
  for (const bool withCoordinates : {true, false}) {
    if (!withCoordinates) problem.coordinates = {};
    const LinearSystem system = assemble(onFirstRank(problem), comm.raw());
    const std::size_t rows = localSize(*system.matrix->getRowMap());
    EXPECT_NEAR(rows, 1600.0 / comm.size(), 160.0 / comm.size());
    EXPECT_LE(localSize(*system.matrix->getColMap()) - rows, 120U);
  }
}

TEST_F(Assembly, KeepsUndeclaredNodesWhole) {
  Problem problem = Gallery::elasticity(Gallery::Box({4, 2, 2}));
  problem.unknownsPerNode = 0;
  const auto map = assemble(onFirstRank(problem), comm.raw()).matrix->getRowMap();
  for (GlobalOrdinal id = 0; id < problem.unknowns; ++id) {
    EXPECT_EQ(map->isNodeGlobalElement(id), map->isNodeGlobalElement(id - id % 3));
  }
}

TEST_F(Assembly, GivesAFreeBodyItsRigidBodyModes) {
  for (const Gallery::Box& box : {Gallery::Box({3, 4}), Gallery::Box({2, 3, 2})}) {
    const LinearSystem system =
        assemble(Gallery::elasticity(box, Gallery::Elasticity{}, share()), comm.raw());
    const std::size_t modes = box.dimension() == 2 ? 3 : 6;
    ASSERT_EQ(system.nullspace->getNumVectors(), modes);
    MultiVector forces(system.matrix->getRowMap(), modes);
    system.matrix->apply(*system.nullspace, forces);
    for (std::size_t j = 0; j < modes; ++j) {
      EXPECT_LT(forces.getVector(j)->norm2(), 1e-13 * system.nullspace->getVector(j)->norm2());
    }
  }
}

TEST_F(Assembly, NamesAnUnknownWithAZeroRow) {
  Problem problem;
  problem.unknowns = 3;
  problem.entries = {{0, 0, 1}, {0, 0, 1}, {2, 2, 1}};
  expectRefusal(onFirstRank(problem), "unknown 1 ");
  problem.entries.push_back({1, 1, 0});
  expectRefusal(onFirstRank(problem), "unknown 1 ");
  problem.unknowns = 1'000'000'000'000;
  expectRefusal(onFirstRank(problem), "unknown 3 ");
}

TEST_F(Assembly, ThrowsOnEveryRankWhatOneRankFinds) {
  const Problem sound = Gallery::diffusion(Gallery::Box({4, 4}), Gallery::isotropic(1), share());
  const bool last = comm.rank() == comm.size() - 1;
  Problem problem = sound;
  if (last) problem.elements.add(std::vector{0}, Dense{NAN});
  expectRefusal(problem, "NaN");
  problem = sound;
  if (last) problem.fixed = {25};
  expectRefusal(problem, "unknown 25");
  expectRefusal(Problem(), "no unknowns");
}

}  // namespace
}  // namespace MueLuAMGe
