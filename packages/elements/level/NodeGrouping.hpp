#pragma once

#include "elements/level/StiffPairs.hpp"

namespace MueLuAMGe {

/// Groups the rows that lie in exactly the same sets, such as elements, and then joins the groups
/// of the given pairs. A row that is in no set, or flagged in `apart`, is a node of its own.
/// Entries of the sets that are no rows are ignored. Where the rows' order is scattered, the nodes
/// are put in breadth-first order.
Graph groupIntoNodes(const Graph& sets, const std::vector<bool>& apart,
                     const std::vector<StiffPair>& pairs, int& joinedRows);

}  // namespace MueLuAMGe
