#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// D_τ for agglomerates that partition the elements: a block for each node of each agglomerate,
/// which is the sum of that agglomerate's elements on the node, or the diagonal of that sum.
BlockMatrix patchDiagonals(const Agglomerates& agglomerates, const LocalElements& elements,
                           bool onlyPoints);

/// The same values as `bases.vectors`, with the nodes of the D_τ as column nodes.
BlockMatrix onPatchNodes(const LocalBases& bases, const Agglomerates& agglomerates,
                         const BlockMatrix& diagonals);

/// L⁻¹ on the owned nodes, where L Lᵀ is the sum of the D_τ of all ranks. Collective.
BlockMatrix inverseFactorOfTotal(const BlockMatrix& diagonals, const Graph& nodes,
                                 const NodeSpace& space);

}  // namespace MueLuAMGe
