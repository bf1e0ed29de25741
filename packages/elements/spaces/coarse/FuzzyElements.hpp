#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// α₁ and α₂ in equation 3.6 of Chartier et al. (2003).
struct FuzzWeights {
  double core;
  double fuzz;
  /// Leaves out the agglomerates that share nodes with a core, but no element.
  bool onlyOverlapping = false;
};

/// One coarse element Pᵀ (α₁ A_core + α₂ A_fuzz) P for each core. The fuzz is the rest of the
/// agglomerates that share a node with the core. P joins their bases alone, by a partition of unity
/// among them. With the weights 1 and 0 the elements are the plain ones, and sum to PᵀAP.
/// `coarseIds` are the global ids of this rank's modes. Collective.
ElementSet fuzzyElements(const LocalElements& elements, const Agglomerates& agglomerates,
                         const LocalBases& bases, std::vector<GlobalIndex> coarseIds,
                         FuzzWeights weights);

}  // namespace MueLuAMGe
