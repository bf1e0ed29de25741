#pragma once

// The plan of a multifrontal factorization, on nodes of several unknowns.

#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

struct FrontTree {
  struct Front {
    std::vector<int> pivots;    ///< the nodes that it eliminates
    std::vector<int> boundary;  ///< the later nodes that these are coupled to by then
    std::vector<int> children;
  };
  std::vector<Front> fronts;  ///< children before their parents
  double entries = 0;         ///< that the factor will store, unless pivots are delayed
};

/// `starts` has the first unknown of each node of the pattern, and the end.
FrontTree planFronts(const Graph& pattern, const std::vector<int>& starts);

}  // namespace MueLuAMGe
