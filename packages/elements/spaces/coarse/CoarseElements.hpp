#pragma once

#include "elements/level/LocalElements.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"

namespace MueLuAMGe {

/// The elements Pᵀ A_e P, merged where they touch the same coarse nodes. They sum to PᵀAP.
/// `coarseIds` are the global ids of the owned coarse unknowns. Collective.
ElementSet projectAndMerge(const LocalElements& elements, const Prolongator& p,
                           const BlockSystem& system, const std::vector<GlobalIndex>& coarseIds);

/// The same with one element Pᵀ A_E P for each group E of elements.
ElementSet localGalerkinElements(const LocalElements& elements, const Graph& groups,
                                 const Prolongator& p, const BlockSystem& system,
                                 const std::vector<GlobalIndex>& coarseIds);

}  // namespace MueLuAMGe
