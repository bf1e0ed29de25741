#pragma once

#include "cycle/Columns.hpp"

namespace MueLuAMGe {

/// The sizes of a matrix's rows, found in one pass over its values. The matrix must outlive it.
class RowScales {
 public:
  /// Throws InputError unless the matrix is square, on one map, and fill-complete. Collective.
  explicit RowScales(const CrsMatrix& matrix);

  const CrsMatrix& matrix() const { return matrix_; }

  /// One over each row's absolute sum; zero for an empty row.
  const OneColumn& weights() const { return weights_; }

  /// b over the diagonal on the rows that fix their unknown, alone or by a penalty; else zero.
  OneColumn fixedValues(const OneColumn& b) const { return timesWeights(inverseOfFixed_, b); }

  /// b - A x for that x, without the rounding errors, which a penalty makes huge. Collective.
  OneColumn freeLoad(const OneColumn& b, const OneColumn& fixedValues) const;

  /// Noise that is zero on the fixed rows, and of unit size once the matrix is scaled.
  OneColumn scaledNoise(std::uint64_t seed) const;

  /// Whether a random probe finds the matrix symmetric, apart from its fixed rows. Collective.
  bool isSymmetric() const;

 private:
  const CrsMatrix& matrix_;
  OneColumn weights_;
  OneColumn inverseOfFixed_;
};

/// |A| |x|, entry by entry: machine epsilon times this is the rounding error of A x. Collective.
OneColumn absoluteProduct(const CrsMatrix& matrix, const OneColumn& x);

/// Zeroes the entries of a residual that are rounding errors of sums of the given sizes.
void dropRoundingErrors(OneColumn& residual, const OneColumn& sizes);

}  // namespace MueLuAMGe
