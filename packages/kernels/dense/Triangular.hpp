#pragma once

// Products with one large lower triangle, stored as a square, column by column, on all threads.

#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// y = L x
void multiplyLower(const ConstVector& lower, const ConstVector& x, const Vector& y);

/// y = the entries of Lᵀ x from `first` on.
void multiplyLowerTransposed(const ConstVector& lower, const ConstVector& x, int first,
                             const Vector& y);

}  // namespace MueLuAMGe
