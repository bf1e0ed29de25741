#pragma once

// Thins out the ranks of a level by merging neighbours, whole. That takes one gather, where a
// distributed partitioner takes over a thousand collective calls.

#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

struct RankShare {
  double rows = 0;
  std::map<int, double> borders;  ///< with other ranks, as numbers of ghost nodes
};

/// For each rank, the one that takes its rows, so that at most `parts` ranks have any.
std::vector<int> mergeRanks(std::vector<RankShare> shares, int parts);

/// The same for this rank, which has so many rows, and borders on the owners of its ghosts.
/// Collective.
int rankToMergeInto(const NodeSpace& space, int rows, int parts);

}  // namespace MueLuAMGe
