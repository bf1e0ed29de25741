#pragma once

#include <optional>

#include "elements/level/LocalElements.hpp"
#include "kernels/smoothing/SafePivots.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// A level whose matrix is symmetric, and nothing more. L is diagonal, so the diagonal blocks of
/// the scaled matrix are no identities, and may be singular.
struct IndefiniteSystem : BlockSystem {
  /// Takes the unscaled owned rows, and the diagonal of L Lᵀ. Collective.
  IndefiniteSystem(Numbering rows, const NodeSpace& columns, BlockMatrix matrix,
                   const ConstVector& weights);

  /// Finds the nodes at which a positive part of the problem meets a negative one, from the
  /// diagonal of each row and from the elements, if not null. Each further layer adds their
  /// neighbours. Collective.
  void isolateSignChanges(const std::vector<double>& diagonalOfRow, const LocalElements* elements,
                          int layers);

  const SafePivots& pivots() const;

  /// D̃⁻¹ times the scaled matrix.
  BlockMatrix dividedByPivots() const;

  /// 1 for each owned node that is not relaxed, and enters the coarse level whole.
  std::vector<int> isolated;

 private:
  mutable std::optional<SafePivots> pivots_;
};

/// The weights d for which the rows of a_ij / √(d_i d_j) have about unit length, from the
/// magnitudes of the diagonal. Collective.
Vector equilibratingWeights(const BlockMatrix& matrix, const NodeSpace& nodes,
                            const std::vector<double>& magnitudes);

/// A copy of a system with another matrix in the place of the scaled one.
BlockSystem withScaledMatrix(const BlockSystem& system, BlockMatrix scaled);

}  // namespace MueLuAMGe
