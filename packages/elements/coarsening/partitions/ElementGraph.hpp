#pragma once

#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// A part number for each element of an ElementGraph. Negative: in no part yet.
using Parts = std::vector<int>;

/// How elements meet. Two share a face if, for one of them, the nodes that they have in common are
/// no proper subset of those it has in common with a third. A third on the very same nodes does not
/// count.
struct ElementGraph {
  /// Each element needs a node, and lists its nodes in ascending order.
  ElementGraph(Graph nodesOfElements, int nodeCount);

  int size() const { return nodes.size(); }

  /// The nodes that two elements have in common.
  std::vector<int> sharedNodes(int a, int b) const;

  Graph nodes;
  Graph elementsOfNode;
  Graph neighbours;  ///< across faces; symmetric
};

/// The elements of each part.
Graph elementsOfParts(const Parts& parts);

/// The parts into which the sets join their items, in the order of their first. Others get -1.
Parts connectedParts(const Graph& sets, int items);

/// Numbers the pieces that hang together by faces from 0. Elements in no part stay so.
Parts splitDisconnected(const ElementGraph& graph, const Parts& parts);

/// Puts each element that has no part into the one that holds most of its nodes, layer by layer.
/// Where none can be reached, it opens a new part.
void attachLeftovers(const ElementGraph& graph, Parts& parts);

}  // namespace MueLuAMGe
