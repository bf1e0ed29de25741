#pragma once

// Schur complements of the elements of a saddle point, one element at a time.

#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {

struct SchurPlan {
  /// For each element, the places in its matrix of the unknowns to eliminate, then of those to
  /// keep.
  Graph places;
  std::vector<int> keptStarts{0};  ///< offsets by the numbers of kept unknowns
  std::vector<double> diagonal;    ///< of the assembled matrix, for each entry of `places`
};

/// With `sign` times an element being [A Bᵀ; B −C], the lower triangle of C + B A⁺ Bᵀ for each.
///
/// A is singular as a rule. Where B does not vanish on a null vector of A, the rest of the body
/// holds that motion, and its assembled diagonal stands in for it, on the result's diagonal alone.
Array<double> elementSchurComplements(const ElementMatrices& elements, const SchurPlan& plan,
                                      double sign);

}  // namespace MueLuAMGe
