#pragma once

// Joining local bases that overlap. A basis is stored unknown by unknown, with its modes together.

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// An unknown of an agglomerate.
struct SharedUnknown {
  Offset firstValue;  ///< among those of the bases
  int modes;
  int unknown;  ///< in the level's numbering
};

/// Divides each entry of `shares` by its unknown's total, and multiplies the bases by the result.
void weighByShares(const std::vector<SharedUnknown>& unknowns, const Array<const double>& totals,
                   const Array<double>& shares, const Array<double>& bases);

/// A weighted basis on one node.
struct BasisBlock {
  Offset firstValue;
  int firstWeight;
  int modes;  ///< if 0, only the weights count
};

/// Fills row node i of `p` with the blocks from blockStarts[i] on, scaled so that their weights add
/// up to 1.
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
