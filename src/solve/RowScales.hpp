#pragma once

#include <optional>

#include "kernels/sparse/VectorProducts.hpp"
#include "solve/Parts.hpp"

namespace MueLuAMGe {

/// What the stopping test knows of a matrix, none of which depends on the units of its unknowns.
/// The matrix must outlive it. All calls that take vectors are collective.
class RowScales {
 public:
  /// Throws InputError unless the matrix is square, on one map, and fill-complete. Collective.
  explicit RowScales(const CrsMatrix& matrix);

  const CrsMatrix& matrix() const { return matrix_; }

  /// The diagonal W for which W A W is free of units, and has entries of about 1 at most.
  const OneColumn& weights() const { return weights_; }

  /// Whether the weights differ so much that some rows are lost in a plain norm.
  bool mixesUnits() const { return mixesUnits_; }

  /// Whether the diagonal of a row is weak, so that its unknown is a multiplier.
  bool isConstraint(int row) const { return isConstraint_[row]; }

  /// The parts that strong couplings make, then those that weak ones make too, unless there is no
  /// more to join. The fixed rows are parts of their own in the first.
  const std::vector<Parts>& partitions() const { return partitions_; }

  /// The parts that any coupling makes. The first call is collective.
  const Parts& bodies() const { return bodies_ ? *bodies_ : bodies_.emplace(matrix_, weights_, 0); }

  /// One over the diagonal on the rows that fix their unknown, alone or by a penalty; else zero.
  const OneColumn& inverseOfFixed() const { return inverseOfFixed_; }
  OneColumn fixedValues(const OneColumn& b) const { return timesWeights(inverseOfFixed_, b); }

  /// b - A x for that x, without the rounding errors, which a penalty makes huge.
  OneColumn freeLoad(const OneColumn& b, const OneColumn& fixedValues) const;

  /// |A| |x|, entry by entry: machine epsilon times this is the rounding error of A x. Given parts,
  /// it sums only the couplings between them.
  OneColumn sizesOfProduct(const OneColumn& x, const Parts* between = nullptr) const;

  /// Noise that is zero on the fixed rows, and of unit size once the matrix is scaled.
  OneColumn scaledNoise(std::uint64_t seed) const;

  /// Whether a random probe finds the matrix symmetric, apart from its fixed rows. Collective.
  bool isSymmetric() const;

 private:
  void weigh();

  const CrsMatrix& matrix_;
  RowsView rows_;
  OneColumn weights_;
  OneColumn inverseOfFixed_;
  bool mixesUnits_ = false;
  std::vector<bool> isConstraint_;
  std::vector<Parts> partitions_;
  mutable std::optional<Parts> bodies_;
};

}  // namespace MueLuAMGe
