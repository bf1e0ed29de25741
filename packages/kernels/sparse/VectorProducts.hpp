#pragma once

// Products with matrices that are not worth laying out as a SlicedEll.

#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// y = M x + keep y
void multiplyBlocks(const BlockView& matrix, const ConstVector& x, double keep, const Vector& y);

/// y = M x for a matrix in compressed rows and wide vectors, on as many rows as y has.
void multiplyWide(const Array<const std::size_t>& starts, const Array<const int>& columns,
                  const ConstVector& values, const ConstVector& x, const Vector& y);

}  // namespace MueLuAMGe
