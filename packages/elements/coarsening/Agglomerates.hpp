#pragma once

#include <array>
#include <optional>

#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

using GridCell = std::array<int, 3>;

/// The groups of elements that become the elements of the next level.
struct Cores {
  Graph elements;
  std::vector<GridCell> cells;  ///< of each, where cores are bricks or the user's parts
};

/// This rank's patches, in the numbering of a level's LocalElements. The local problem of a patch
/// is the weighted sum of its elements, with the unknowns outside its nodes eliminated.
struct Agglomerates {
  Graph nodes;
  Graph elements;
  std::vector<double> weights;  ///< of each entry of `elements`
  /// Given, on all ranks, if the patches partition the elements. They then share nodes.
  std::optional<Cores> cores = {};
  bool arePlain = false;  ///< they have no low modes but the smooth vectors; the same on all ranks

  int size() const { return nodes.size(); }

  /// Copies one patch of others, with its elements if those have any.
  void append(const Agglomerates& from, int patch) {
    nodes.appendRow(from.nodes[patch]);
    if (from.elements.size() == 0) return;
    elements.appendRow(from.elements[patch]);
    weights.insert(weights.end(), from.weights.begin() + from.elements.starts[patch],
                   from.weights.begin() + from.elements.starts[patch + 1]);
  }
};

}  // namespace MueLuAMGe
