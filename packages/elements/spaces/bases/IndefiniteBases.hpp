#pragma once

// The four coarse spaces of Fish, Qu and Suvorov 1999, section 5.2.

#include "elements/level/IndefiniteSystem.hpp"
#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

struct SpaceRecipe {
  /// On the aggregates themselves: these vectors, from toScaledSolution(), and the Neumann modes.
  std::vector<Vector> given;
  std::optional<ModeSelection> neumann;
  /// On the aggregates with `overlap` layers of nodes around them.
  std::optional<ModeSelection> dirichlet;
  int overlap = 1;
  bool squared = false;  ///< the Dirichlet problems are those of the normal equations
};

/// The functions of the space as rows, not scaled. Their column nodes are the system's, so overlap
/// ends one layer beyond the rank. Without elements, which may be null, Neumann problems come from
/// the matrix. Collective.
BlockMatrix coarseFunctions(const Agglomerates& aggregates, const IndefiniteSystem& system,
                            const LocalElements* elements, const SpaceRecipe& space);

}  // namespace MueLuAMGe
