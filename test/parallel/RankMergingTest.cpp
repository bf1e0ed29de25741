#include <gtest/gtest.h>

#include <random>

#include "parallel/RankMerging.hpp"

namespace MueLuAMGe {
namespace {

/// Ranks on a square grid, each of which names only its neighbours to the right and above.
std::vector<RankShare> squareOfRanks(int side, std::mt19937& random) {
  const int count = side * side;
  std::vector<RankShare> shares(count);
  for (int rank = 0; rank < count; ++rank) {
    shares[rank].rows = std::uniform_int_distribution<int>(80, 120)(random);
    if (rank % side + 1 < side) shares[rank].borders[rank + 1] = 10;
    if (rank + side < count) shares[rank].borders[rank + side] = 10;
  }
  return shares;
}

/// The pieces into which the groups fall, if only borders within a group connect.
int connectedPieces(const std::vector<RankShare>& shares, const std::vector<int>& taker) {
  std::vector<int> piece = diagonalGraph(static_cast<int>(shares.size())).entries;
  for (int rank = 0; rank < static_cast<int>(shares.size()); ++rank) {
    for (const auto& [other, border] : shares[rank].borders) {
      if (taker[other] == taker[rank])
        std::replace(piece.begin(), piece.end(), int{piece[other]}, int{piece[rank]});
    }
  }
  std::sort(piece.begin(), piece.end());
  return static_cast<int>(std::unique(piece.begin(), piece.end()) - piece.begin());
}

TEST(RankMerging, GivesConnectedPartsOfLikeSize) {
  std::mt19937 random(7);
  for (const int parts : {1, 2, 7, 30, 100, 143}) {
    const std::vector<RankShare> shares = squareOfRanks(12, random);
    const std::vector<int> taker = mergeRanks(shares, parts);
    std::map<int, double> rows;
    double total = 0;
    for (std::size_t rank = 0; rank < shares.size(); ++rank) {
      EXPECT_EQ(taker[taker[rank]], taker[rank]);
      rows[taker[rank]] += shares[rank].rows;
      total += shares[rank].rows;
    }
    EXPECT_EQ(static_cast<int>(rows.size()), parts);
    EXPECT_EQ(connectedPieces(shares, taker), parts);
    for (const auto& [rank, count] : rows) EXPECT_LT(count, 2 * total / parts) << parts;
  }
}

TEST(RankMerging, LeavesIdleRanksIdleAndJoinsUnconnectedOnes) {
  const std::vector<RankShare> shares{{0, {{1, 5}}}, {10, {{0, 5}}}, {50, {}}, {20, {}}};
  EXPECT_EQ(mergeRanks(shares, 2), (std::vector<int>{0, 1, 2, 1}));
}

TEST(RankMerging, FollowsTheGhostsOfRealRanks) {
  const Communicator world(MPI_COMM_WORLD);
  const int last = world.size() - 1;
  NodeSpace space(world, {0, 1});
  if (world.rank() == 0) space.include({last, 0}, 1);
  const int taker = rankToMergeInto(space, 10 + world.rank(), last);
  EXPECT_EQ(taker, world.rank() == last ? 0 : world.rank());
}

}  // namespace
}  // namespace MueLuAMGe
