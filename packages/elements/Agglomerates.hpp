#pragma once

#include "kernels/Graph.hpp"

namespace MueLuAMGe {

/// This rank's patches, in the numbering of a level's LocalElements. The local problem of a patch
/// is the weighted sum of its elements, with the unknowns outside its nodes eliminated.
struct Agglomerates {
  Graph nodes;
  Graph elements;
  std::vector<double> weights;  ///< of each entry of `elements`

  int size() const { return nodes.size(); }
};

}  // namespace MueLuAMGe
