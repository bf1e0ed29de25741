#pragma once

// Partitions by Zoltan2, on this rank alone but for the last. Each gives the part of every item.
// Parts may be empty or disconnected.

#include "MueLuAMGe/GlobalIndex.hpp"
#include "kernels/sparse/Graph.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe {

/// Whether Trilinos has Scotch, which scotchParts() needs.
bool hasScotch();

/// Cuts few edges of a symmetric graph. `weights` are those of its entries.
std::vector<int> scotchParts(const Graph& graph, const std::vector<double>& weights, int parts);

/// Cuts few of the sets that the items lie in. A part may have `imbalance` times the mean size.
std::vector<int> hypergraphParts(const Graph& setsOfItem, int sets, int parts, double imbalance);

/// Bisects points, which are given one after another, again and again.
std::vector<int> bisectionParts(const std::vector<double>& points, int dimension, int parts);

struct DistributedVertex {
  GlobalIndex id;
  double weight;
  std::vector<GlobalIndex> neighbours;
};

/// A part for each rank, from a graph that is spread over them. Collective.
std::vector<int> distributedParts(const std::vector<DistributedVertex>& vertices,
                                  const Communicator& comm);

}  // namespace MueLuAMGe
