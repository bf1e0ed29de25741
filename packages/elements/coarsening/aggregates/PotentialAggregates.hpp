#pragma once

// Compact groups of nodes, found from the pattern of the matrix alone: nodes, and then groups, pair
// off with the neighbour that they share the most elements with. On a grid this gives bricks.

#include "elements/coarsening/aggregates/Matching.hpp"
#include "elements/level/LocalElements.hpp"

namespace MueLuAMGe {

/// Groups of about `size` unknowns, of the owned nodes with a row that is not left out. `elements`
/// may be null; shared neighbours then count in their place.
Graph potentialAggregates(const BlockSystem& system, const LocalElements* elements,
                          const std::vector<bool>& leftOut, int size);

/// Cuts each of the disjoint patches into boxes of at most `size` unknowns, or one node.
Grouping boxesWithin(const Graph& patches, const BlockSystem& system, const LocalElements* elements,
                     int size);

}  // namespace MueLuAMGe
