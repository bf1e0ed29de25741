#pragma once

// Symmetric Gauss-Seidel that is kept to a part of the unknowns, for a matrix and for its square.
// The square is never formed (Fish, Qu and Suvorov 1999, section 5.3).

#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Schedule.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

struct SsorPlan {
  Graph supports;  ///< the nodes on which each row node's functions are relaxed, ascending
  /// Empty to relax J q = 0, where the matrix J is already divided by its pivots. To relax A² q =
  /// 0, the nodes that the supports are coupled to, ascending.
  Graph reach;
  int sweeps;
};

/// Relaxes the rows of `functions`, and makes those of each row node orthonormal again.
BlockMatrix relaxFunctions(const BlockMatrix& functions, const BlockMatrix& matrix,
                           const SsorPlan& plan);

/// A forward and a backward sweep on min |b - A x|, for a symmetric A. If weights[j] ranks change
/// entry j of the residual at once, each counts its own change that many times, which keeps the sum
/// of their sweeps convergent.
class LeastSquaresSweep {
 public:
  /// `weights` has an entry for each column.
  LeastSquaresSweep(const BlockMatrix& matrix, const ConstVector& weights);

  /// r is b - A x on all columns, and is overwritten.
  void apply(const Vector& r, const Vector& x) const;

 private:
  CompressedRows rows_;
  ConstVector weights_;
  ConstVector squares_;
  Rounds rounds_;
  Array<const int> nodes_;  ///< in the order of the rounds
  Array<const int> nodeStarts_;
};

}  // namespace MueLuAMGe
