#pragma once

// Products with matrices that are not worth laying out as a SlicedEll.

#include "kernels/Prefetch.hpp"
#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// y = M x + keep y
void multiplyBlocks(const BlockView& matrix, const ConstVector& x, double keep, const Vector& y);

/// A matrix in compressed rows that is kept elsewhere.
struct RowsView {
  Array<const std::size_t> starts;
  Array<const int> columns;
  ConstVector values;

  KOKKOS_FORCEINLINE_FUNCTION void prefetchAfter(int row) const {
    const auto length = static_cast<std::ptrdiff_t>(starts(row + 1) - starts(row));
    prefetchAhead(columns.data() + starts(row), length);
    prefetchAhead(values.data() + starts(row), length);
  }
};

/// y = M x, on as many rows as y has.
void multiplyRows(const RowsView& matrix, const ConstVector& x, const Vector& y);

/// y = M x for wide vectors, on as many rows as y has.
void multiplyWide(const RowsView& matrix, const ConstVector& x, const Vector& y);

/// y = |M| |x|, entry by entry. Given labels, only of the entries whose row and column differ in
/// them.
void multiplySizes(const RowsView& matrix, const ConstVector& x, const Vector& y,
                   const ConstVector& rowLabels = {}, const ConstVector& columnLabels = {});

}  // namespace MueLuAMGe
