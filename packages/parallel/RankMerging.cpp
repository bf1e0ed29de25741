#include "parallel/RankMerging.hpp"

#include <numeric>
#include <set>

namespace MueLuAMGe {
namespace {

/// Adds up the two sides of each border, and forgets those with ranks that have no rows.
std::vector<RankShare> withMutualBorders(const std::vector<RankShare>& shares) {
  std::vector<RankShare> mutual(shares.size());
  for (int rank = 0; rank < static_cast<int>(shares.size()); ++rank) {
    mutual[rank].rows = shares[rank].rows;
    for (const auto& [other, border] : shares[rank].borders) {
      if (shares[rank].rows == 0 || shares[other].rows == 0) continue;
      mutual[rank].borders[other] += border;
      mutual[other].borders[rank] += border;
    }
  }
  return mutual;
}

/// A long border keeps the union compact, and few rows keep the parts even.
int bestNeighbour(const std::vector<RankShare>& shares, int rank, int otherwise) {
  int best = otherwise;
  double bestScore = 0;
  for (const auto& [other, border] : shares[rank].borders) {
    const double rows = shares[rank].rows + shares[other].rows;
    const double score = border / (rows * rows * rows);
    if (score > bestScore) {
      bestScore = score;
      best = other;
    }
  }
  return best;
}

void absorb(std::vector<RankShare>& shares, int kept, int given) {
  shares[kept].rows += shares[given].rows;
  for (const auto& [other, border] : shares[given].borders) {
    shares[other].borders.erase(given);
    if (other == kept) continue;
    shares[kept].borders[other] += border;
    shares[other].borders[kept] += border;
  }
}

}  // namespace

std::vector<int> mergeRanks(std::vector<RankShare> shares, int parts) {
  shares = withMutualBorders(shares);
  std::vector<int> taker(shares.size());
  std::iota(taker.begin(), taker.end(), 0);
  std::set<std::pair<double, int>> byRows;
  for (const int rank : taker) {
    if (shares[rank].rows > 0) byRows.emplace(shares[rank].rows, rank);
  }
  while (static_cast<int>(byRows.size()) > std::max(1, parts)) {
    const int lightest = byRows.begin()->second;
    byRows.erase(byRows.begin());
    const int partner = bestNeighbour(shares, lightest, byRows.begin()->second);
    byRows.erase({shares[partner].rows, partner});
    const auto [kept, given] = std::minmax(lightest, partner);
    absorb(shares, kept, given);
    byRows.emplace(shares[kept].rows, kept);
    taker[given] = kept;
  }
  for (int& rank : taker) rank = taker[rank];  // a taker is a lower rank, and so is settled
  return taker;
}

int rankToMergeInto(const NodeSpace& space, int rows, int parts) {
  Message mine;
  mine.write(rows);
  for (const auto& [rank, ghosts] : ghostsByOwner(space)) {
    mine.write(rank);
    mine.write(static_cast<int>(ghosts.size()));
  }
  std::vector<RankShare> shares;
  for (Message& message : space.comm().gatherAll(mine)) {
    RankShare& share = shares.emplace_back();
    share.rows = message.read<int>();
    while (!message.atEnd()) {
      const int rank = message.read<int>();
      share.borders[rank] = message.read<int>();
    }
  }
  return mergeRanks(std::move(shares), parts)[space.comm().rank()];
}

}  // namespace MueLuAMGe
