#pragma once

// What relaxation divides by where diagonal blocks may be indefinite or singular.

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// Block diagonal matrices, for the diagonal blocks D of a matrix whose rows have unit length.
struct SafePivots {
  BlockMatrix pivots;   ///< D̃: D with its small eigenvalues moved away from zero
  BlockMatrix inverse;  ///< D̃⁻¹
  BlockMatrix lag;      ///< I - D̃⁻¹ D
};

/// A node that is `frozen` gets a pivot so large that relaxation leaves it alone.
SafePivots safePivots(const BlockMatrix& matrix, const std::vector<int>& frozen);

enum class Side { left, right };

/// D matrix or matrix D, on `pattern`: each row's blocks, or some of them in the same order.
BlockMatrix timesBlockDiagonal(const BlockMatrix& matrix, Graph pattern, const BlockMatrix& d,
                               Side side);

/// A diagonal matrix on the given row nodes, whose column nodes may go on beyond those.
BlockMatrix diagonalMatrix(const Array<const double>& entries, const std::vector<int>& rowStarts,
                           const std::vector<int>& columnStarts);
inline BlockMatrix identityTimes(double factor, const std::vector<int>& rowStarts,
                                 const std::vector<int>& columnStarts) {
  return diagonalMatrix(borrow(std::vector<double>(rowStarts.back(), factor)), rowStarts,
                        columnStarts);
}

}  // namespace MueLuAMGe
