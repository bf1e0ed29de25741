#pragma once

// Giving coarse nodes other owners, before the coarse level is formed. Its matrix and elements are
// then sent straight to those, and nothing has to move twice. All calls are collective.

#include "elements/spaces/prolongators/Prolongator.hpp"

namespace MueLuAMGe {

/// The owned coarse nodes and those that they are coupled to, as a matrix of ones whose nodes are
/// single unknowns.
struct CoarseGraph {
  NodeSpace nodes;
  BlockMatrix couplings;
};
CoarseGraph coarseGraph(const Prolongator& p, const BlockSystem& system);

/// Moves each owned coarse node, whole, to the given rank. `ids`, one for each owned coarse
/// unknown, move along.
Prolongator moveCoarseNodes(const Prolongator& p, const std::vector<int>& owners,
                            std::vector<GlobalIndex>& ids);

}  // namespace MueLuAMGe
