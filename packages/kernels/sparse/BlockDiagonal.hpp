#pragma once

// Block diagonal matrices are BlockMatrix objects with one block to a row.

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// A vector whose energy is below this share of its magnitude is a null vector.
constexpr double kNullEnergy = 1e-15;

/// D = L Lᵀ for the diagonal blocks D of a semidefinite matrix. A direction in which a block
/// vanishes gets a zero row in the inverse, which takes it out of the scaled system.
struct DiagonalFactors {
  BlockMatrix factor;   ///< L
  BlockMatrix inverse;  ///< L⁻¹
  /// The magnitudes of the scaled unknowns, L⁻¹ squared entry by entry times the given ones.
  Array<double> magnitudes;
  /// The first node whose block is negative beyond rounding, or -1.
  int indefiniteNode;
  int nullDirections;  ///< the zero rows of the inverse
};

/// magnitudes[i] is what entry (i, i) would be had nothing cancelled in forming it; rounding errors
/// are relative to that. It tells a null vector from a very smooth one.
DiagonalFactors factorDiagonal(const BlockMatrix& matrix, const Array<const double>& magnitudes);

/// matrix = D matrix Dᵀ in place. D has a block for each column node.
void scaleBothSides(BlockMatrix& matrix, const BlockMatrix& d);

/// matrix = matrix D in place.
void scaleColumns(BlockMatrix& matrix, const BlockMatrix& d);

/// y = D x[rowOf], which enters the scaled numbering. D is lower triangular.
void gatherScaled(const BlockView& d, const Array<const int>& rowOf, const Array<const double>& x,
                  const Array<double>& y);

/// y[rowOf] = Dᵀ x + keep y[rowOf], which leaves it.
void scatterScaled(const BlockView& d, const Array<const int>& rowOf, const Array<const double>& x,
                   double keep, const Array<double>& y);

/// The same two for wide vectors, with keep = 0.
void gatherScaledWide(const BlockView& d, const Array<const int>& rowOf,
                      const Array<const double>& x, const Array<double>& y);
void scatterScaledWide(const BlockView& d, const Array<const int>& rowOf,
                       const Array<const double>& x, const Array<double>& y);

/// The matrix, squared entry by entry, times x.
Array<double> multiplySquared(const BlockMatrix& matrix, const Array<const double>& x);

}  // namespace MueLuAMGe
