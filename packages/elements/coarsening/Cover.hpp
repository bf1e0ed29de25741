#pragma once

// How sets of nodes, such as agglomerates or windows, cover a level. All calls are collective.

#include "kernels/sparse/BlockMatrix.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// The sets of all ranks that hold each node of a space, ghosts included.
struct Cover {
  /// `nodes` are those of this rank's sets, each with a weight. `sets` numbers the sets, and grows
  /// by those of other ranks.
  Cover(const Graph& nodes, const std::vector<double>& nodeWeights, const NodeSpace& space,
        NodeSpace& sets);

  double totalAt(int node) const;

  Graph setsOfNode;             ///< in ascending order
  std::vector<double> weights;  ///< of its entries
};

/// A numbering for that many sets of this rank.
NodeSpace numberSets(const Communicator& comm, int count);

/// A partition of unity: each weight over the sum of all sets' weights at its node.
std::vector<double> sharesOf(const Graph& nodes, std::vector<double> weights,
                             const NodeSpace& space);

/// The minimal intersection sets: the classes of nodes that lie in exactly the same agglomerates.
/// A rank knows those in its own agglomerates, whole.
struct IntersectionSets {
  IntersectionSets(const Graph& nodesOfAgglomerates, const NodeSpace& space);

  int size() const { return nodes.size(); }

  /// The one rank that decides for a set; it has one of the set's agglomerates.
  int master(int set) const;

  NodeSpace numbers;  ///< of the agglomerates
  Graph nodes;
  Graph agglomerates;          ///< of each set, in ascending order
  std::vector<int> setOfNode;  ///< -1 outside this rank's agglomerates
  Graph ofAgglomerate;         ///< the sets in each of this rank's
  Graph bounds;                ///< of each set: itself and those that lie in all its agglomerates
};

}  // namespace MueLuAMGe
