#pragma once

#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// The part of each vertex of a symmetric graph, from Zoltan2 on this rank alone. `weights` are
/// those of the graph's entries. Parts may be empty or disconnected.
std::vector<int> zoltan2Parts(const Graph& graph, const std::vector<double>& weights, int parts);

}  // namespace MueLuAMGe
