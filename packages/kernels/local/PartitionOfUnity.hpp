#pragma once

// Joining local bases that overlap. A basis is stored unknown by unknown, with its modes together.

#include "kernels/elements/ElementMatrices.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"

namespace MueLuAMGe {

/// Fills the block diagonal `blocks` with the sums of the elements on its nodes, or only with their
/// diagonals. `places` gives each element's unknowns among its rows, and no two `groups` of
/// elements meet in one node.
void sumDiagonalBlocks(const ElementMatrices& elements, const Graph& groups, const Graph& places,
                       bool onlyPoints, const BlockMatrix& blocks);

/// The block diagonal whose block i is the sum of those that start in `values` at firstValues[k],
/// for k from starts[i] on.
BlockMatrix sumBlocks(const std::vector<int>& rowStarts, const std::vector<int>& starts,
                      const std::vector<Offset>& firstValues, const Array<const double>& values);

/// L⁻¹ for a semidefinite block diagonal L Lᵀ, as in factorDiagonal().
BlockMatrix inverseFactorOf(const BlockMatrix& blocks);

/// A basis on one node, multiplied by its weight.
struct BasisBlock {
  Offset firstValue;
  Offset firstWeight;  ///< of a square block
  int modes;           ///< if 0, only the weight counts
};

/// Fills row node i of `p` with the blocks from blockStarts[i] on, divided by the sum of their
/// weights.
void blendBases(const std::vector<BasisBlock>& blocks, const std::vector<int>& blockStarts,
                const Array<const double>& bases, const Array<const double>& weights,
                BlockMatrix& p);

/// Writes the sum of the terms from firstTerms[i] on, which are of one length, to sums[starts[i]].
void sumTerms(const std::vector<int>& firstTerms, const std::vector<Offset>& termStarts,
              const Array<const double>& terms, const Array<const Offset>& starts,
              const Array<double>& sums);

/// From the L of a block diagonal D = L Lᵀ, the inverse square root of D's diagonal, in the same
/// blocks. It is zero where the diagonal is.
BlockMatrix pointScaling(const BlockMatrix& factor);

}  // namespace MueLuAMGe
