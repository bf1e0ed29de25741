#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "elements/coarsening/aggregates/Pairwise.hpp"
#include "elements/coarsening/aggregates/PatchSplit.hpp"
#include "kernels/Device.hpp"

namespace MueLuAMGe {
namespace {

using testing::Each;
using testing::ElementsAre;

/// The modes of a free chain of 16 nodes, with D = 2 I. Its boxes hold nodes far apart.
PatchSpectrum chainSpectrum() {
  constexpr int kSize = 16;
  PatchSpectrum patch{std::vector<double>(kSize, 1.0 / kSize), {}, {}, {{}, 4}};
  for (int k = 0; k < kSize; ++k) {
    patch.eigenvalues.push_back(1 - std::cos(M_PI * k / kSize));
    patch.boxes.groupOf.push_back(k % 4);
    for (int mode = 0; mode < kSize; ++mode)
      patch.modes.push_back(mode == 0 ? 1 : M_SQRT2 * std::cos(M_PI * mode * (k + 0.5) / kSize));
  }
  return patch;
}

std::vector<int> sizesOf(const Grouping& groups) {
  const std::vector<double> sizes = groups.sums(std::vector<double>(groups.groupOf.size(), 1));
  return {sizes.begin(), sizes.end()};
}

TEST(PatchSplit, RatesRunsOnAChainAsTheirOwnChains) {
  for (const int run : {2, 4}) {
    Grouping runs{{}, 16 / run};
    for (int i = 0; i < 16; ++i) runs.groupOf.push_back(i / run);
    const double exact = 1 / (1 - std::cos(M_PI / run));
    EXPECT_NEAR(qualityOfSplit(chainSpectrum(), runs), exact, 0.02 * exact);
  }
}

TEST(PatchSplit, CoarsensAsFarAsTheTargetAllows) {
  const auto split = [](double target) {
    return splitPatch(chainSpectrum(), {SplitRule::Strategy::quality, 4, target, 0.5});
  };
  EXPECT_THAT(sizesOf(split(1.5)), Each(2));
  EXPECT_THAT(sizesOf(split(4)), Each(4));
  EXPECT_LE(qualityOfSplit(chainSpectrum(), split(4)), 4);
}

TEST(PatchSplit, KeepsMoreAggregatesRatherThanJoinSeparateBodies) {
  // Ten bodies, each with a null vector of its own: six pairs and four single unknowns.
  const auto bodyOf = [](int i) { return i < 12 ? i / 2 : i - 6; };
  PatchSpectrum patch = chainSpectrum();
  patch.eigenvalues.assign(10, 1e-6);
  patch.modes.assign(160, 0);
  for (int i = 0; i < 16; ++i) patch.modes[10 * i + bodyOf(i)] = i < 12 ? std::sqrt(8.0) : 4;
  const Grouping split = splitPatch(patch, {SplitRule::Strategy::quality, 4, 10, 0.5});
  for (int i = 0; i < 16; ++i) EXPECT_EQ(split.groupOf[i], bodyOf(i));
}

TEST(PatchSplit, TakesBoxesUnlessTheSecondEigenvalueIsSmall) {
  PatchSpectrum patch = chainSpectrum();
  const SplitRule rule{SplitRule::Strategy::eigenvector, 4, 10, 0.5};
  EXPECT_LT(qualityOfSplit(patch, splitPatch(patch, rule)), 4);
  patch.eigenvalues[1] = 0.6 * patch.eigenvalues[2];
  EXPECT_EQ(splitPatch(patch, rule).groupOf, patch.boxes.groupOf);
}

/// A chain with the given springs, and grounded at its first node.
struct SpringChain {
  explicit SpringChain(const std::vector<double>& springs)
      : size(static_cast<int>(springs.size())),
        ones{std::vector<double>(size, 1), std::vector<double>(size, 1)} {
    for (int i = 0; i < size; starts.push_back(values.size()), ++i) {
      const double next = i + 1 < size ? springs[i + 1] : 0;
      for (int j = std::max(0, i - 1); j < std::min(size, i + 2); ++j) {
        columns.push_back(j);
        values.push_back(j == i ? springs[i] + next : -springs[std::max(i, j)]);
      }
    }
  }
  SparseRows rows() const {
    std::vector<GlobalIndex> ids(size);
    std::iota(ids.begin(), ids.end(), 0);
    return {
        {Communicator(MPI_COMM_SELF), ids, [](GlobalIndex id) { return static_cast<int>(id); }, {}},
        ids,
        starts,
        columns.data(),
        values.data(),
        {}};
  }

  int size;
  SmoothVector ones;
  std::vector<std::size_t> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
};

TEST(Pairwise, LeavesOutADominantRowAndFormsRunsOfFour) {
  const SpringChain chain(std::vector<double>(9, 1));
  const Grouping groups = aggregatePairwise(chain.rows(), chain.ones,
                                            dominantRows(chain.rows(), chain.ones, 1.25), {4, 10});
  EXPECT_THAT(groups.groupOf, ElementsAre(-1, 0, 0, 0, 0, 1, 1, 1, 1));
}

TEST(Pairwise, NeverJoinsStiffPartsAcrossAWeakSpring) {
  for (int seed = 0; seed < 20; ++seed) {
    std::vector<double> springs{1};
    for (int part = 0; part < 30; ++part) {
      springs.resize(springs.size() + 1 + scramble(100 * seed + part) % 6, 1e6);
      springs.push_back(1);
    }
    springs.pop_back();
    const SpringChain chain(springs);
    const Grouping groups =
        aggregatePairwise(chain.rows(), chain.ones, std::vector<bool>(chain.size, false), {4, 10});
    EXPECT_LT(2 * groups.count, chain.size);
    for (int i = 1; i < chain.size; ++i)
      EXPECT_TRUE(springs[i] > 1 || groups.groupOf[i] != groups.groupOf[i - 1]) << seed;
  }
}

}  // namespace
}  // namespace MueLuAMGe
