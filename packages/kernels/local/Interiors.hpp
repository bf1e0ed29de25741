#pragma once

// Dirichlet problems on the interiors of agglomerates, whose nodes are in ascending order.

#include "kernels/local/PatchModes.hpp"

namespace MueLuAMGe {

/// The low eigenvectors of A_ww q = λ M_ww q on each patch w, with qᵀ M q = 1, as rows.
BlockMatrix dirichletModes(const Graph& patches, const BlockMatrix& a, const BlockMatrix& mass,
                           ModeSelection selection);

/// For each patch w, adds -A_ww⁻¹ A_wχ P_χ to its rows of `extension`. χ is all other nodes, and
/// `columns` lists the column nodes of P that each patch is coupled to.
void extendHarmonically(const Graph& patches, const Graph& columns, const BlockMatrix& a,
                        const BlockMatrix& p, const BlockMatrix& extension);

}  // namespace MueLuAMGe
