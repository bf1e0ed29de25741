#pragma once

#include <optional>

#include "elements/level/Numbering.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"

namespace MueLuAMGe {

/// The matrix of a level in blocks, scaled to L⁻¹ A L⁻ᵀ, where L Lᵀ is its block diagonal. The
/// scaled matrix is free of units and has identity blocks on its diagonal, so smoothers need no
/// inverse and single precision loses no more on one row than on another.
struct BlockSystem {
  /// Takes the unscaled owned rows, and magnitudes as in factorDiagonal(). Collective.
  BlockSystem(Numbering rows, NodeSpace columns, BlockMatrix matrix,
              const Array<const double>& unscaledMagnitudes, bool isSymmetric = true);

  int firstRowOf(int node) const { return numbering.rowOfUnknown[numbering.starts[node]]; }
  bool isFixedNode(int node) const { return !fixed.empty() && fixed[firstRowOf(node)]; }

  Numbering numbering;
  NodeSpace nodes;
  BlockMatrix scaled;  ///< its symmetric part, from which coarse spaces are made
  std::optional<BlockMatrix> unsymmetric;  ///< the whole of it, if that differs
  DiagonalFactors diagonal;                ///< of the owned nodes
  Array<const double> magnitudes;          ///< of the owned unknowns before scaling
  /// Rows held by a boundary condition, which no coarse function touches. Empty: there are none.
  std::vector<bool> fixed;
};

/// Lᵀ x, for x on the rows: a solution in the scaled unknowns.
Array<double> toScaledSolution(const BlockSystem& system, const Array<const double>& x);

/// The block diagonal for all nodes of a space, from that of the owned ones. Collective.
BlockMatrix withGhostBlocks(const BlockMatrix& diagonal, const NodeSpace& space);

}  // namespace MueLuAMGe
