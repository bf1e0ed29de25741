#pragma once

// Overlapping sets of nodes, as for a Schwarz smoother. They may hold ghosts.

#include "elements/level/LocalElements.hpp"

namespace MueLuAMGe {

/// The parts of a level whose coarse space counts on exact solves, with one layer of overlap.
struct Domains {
  Graph nodes;  ///< without that layer
  bool needsDouble =
      false;  ///< single precision would blur their softest modes; alike on all ranks
};

/// For each owned vertex, the nodes that lie in no elements but those around it. A vertex is a node
/// whose elements no other node has all of. With elements of first order, each star is one node.
/// Collective.
Graph vertexStars(const LocalElements& elements);

/// The nodes of each element in this rank's charge, in the order of their lowest.
Graph elementDomains(const LocalElements& elements);

/// Each list with the nodes below `limit` that the matrix couples to it, in ascending order.
Graph withNeighbours(const Graph& lists, const BlockMatrix& matrix, int limit);

/// The same with the matrix's row nodes, but without its hubs.
Graph withOverlap(const Graph& domains, const BlockMatrix& matrix);

}  // namespace MueLuAMGe
