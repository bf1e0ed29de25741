#pragma once

// Products of small dense matrices, tiled for registers. At these sizes a call into BLAS costs more
// than the arithmetic, and a GPU thread cannot make one.

#include "kernels/Pack.hpp"
#include "kernels/Team.hpp"

namespace MueLuAMGe {

/// A matrix whose rows are contiguous.
template <class T>
struct RowMajor {
  T* data;
  int stride;
  KOKKOS_FORCEINLINE_FUNCTION T* operator[](int row) const { return data + Offset{row} * stride; }
  KOKKOS_FORCEINLINE_FUNCTION RowMajor from(int row, int column) const {
    return {(*this)[row] + column, stride};
  }
};
using Dense = RowMajor<double>;
using ConstDense = RowMajor<const double>;

/// The left factor of a product, which is read entry by entry and may so have any layout.
struct Strided {
  const double* data;
  int rowStride;
  int columnStride;
  KOKKOS_FORCEINLINE_FUNCTION Strided from(int row, int column) const {
    return {data + Offset{row} * rowStride + Offset{column} * columnStride, rowStride,
            columnStride};
  }
};

template <class T>
KOKKOS_FORCEINLINE_FUNCTION Strided asIs(RowMajor<T> matrix) {
  return {matrix.data, matrix.stride, 1};
}
template <class T>
KOKKOS_FORCEINLINE_FUNCTION Strided transposed(RowMajor<T> matrix) {
  return {matrix.data, 1, matrix.stride};
}
KOKKOS_FORCEINLINE_FUNCTION ConstDense readOnly(Dense matrix) {
  return {matrix.data, matrix.stride};
}

enum class Update { set, add, subtract };

/// The product is rows x columns, and sums over depth.
struct Shape {
  int rows;
  int columns;
  int depth;
};

// Twelve accumulators and their operands fit the sixteen registers of AVX2.
constexpr int kTileRows = 4;
constexpr int kTilePacks = 3;
constexpr int kTileColumns = kTilePacks * kLanes;

template <Update How>
KOKKOS_FORCEINLINE_FUNCTION Pack updated(Pack old, Pack product) {
  if (How == Update::set) return product;
  return How == Update::add ? old + product : old - product;
}

template <Update How, int Rows, int Packs>
KOKKOS_FORCEINLINE_FUNCTION void multiplyTile(Strided a, ConstDense b, Dense c, int depth,
                                              FirstLanes tail) {
  constexpr int kLast = (Packs - 1) * kLanes;
  Pack sum[Rows][Packs] = {};
  const double* left = a.data;
  const double* right = b.data;
  for (int k = 0; k < depth; ++k, left += a.columnStride, right += b.stride) {
    Pack row[Packs];
    for (int p = 0; p < Packs - 1; ++p) row[p] = load(right + p * kLanes);
    row[Packs - 1] = tail.load(right + kLast);
    for (int i = 0; i < Rows; ++i) {
      for (int p = 0; p < Packs; ++p) sum[i][p] += left[Offset{i} * a.rowStride] * row[p];
    }
  }
  // All loads come first: a load that overlaps a partial store waits for it.
  for (int i = 0; How != Update::set && i < Rows; ++i) {
    for (int p = 0; p < Packs - 1; ++p)
      sum[i][p] = updated<How>(load(c[i] + p * kLanes), sum[i][p]);
    sum[i][Packs - 1] = updated<How>(tail.load(c[i] + kLast), sum[i][Packs - 1]);
  }
  for (int i = 0; i < Rows; ++i) {
    for (int p = 0; p < Packs - 1; ++p) store(c[i] + p * kLanes, sum[i][p]);
    tail.store(c[i] + kLast, sum[i][Packs - 1]);
  }
}

template <Update How, int Packs>
KOKKOS_INLINE_FUNCTION void multiplyPacks(Strided a, ConstDense b, Dense c, Shape shape) {
  const FirstLanes tail(shape.columns - (Packs - 1) * kLanes);
  int i = 0;
  for (; i + kTileRows <= shape.rows; i += kTileRows) {
    multiplyTile<How, kTileRows, Packs>(a.from(i, 0), b, c.from(i, 0), shape.depth, tail);
  }
  const int rest = shape.rows - i;
  if (rest == 3) multiplyTile<How, 3, Packs>(a.from(i, 0), b, c.from(i, 0), shape.depth, tail);
  if (rest == 2) multiplyTile<How, 2, Packs>(a.from(i, 0), b, c.from(i, 0), shape.depth, tail);
  if (rest == 1) multiplyTile<How, 1, Packs>(a.from(i, 0), b, c.from(i, 0), shape.depth, tail);
}

/// c (=, +=, -=) a b for 1..kTileColumns columns, by the calling thread.
template <Update How>
KOKKOS_FORCEINLINE_FUNCTION void multiplyNarrow(Strided a, ConstDense b, Dense c, Shape shape) {
  if (shape.columns > 2 * kLanes) {
    multiplyPacks<How, 3>(a, b, c, shape);
  } else if (shape.columns > kLanes) {
    multiplyPacks<How, 2>(a, b, c, shape);
  } else {
    multiplyPacks<How, 1>(a, b, c, shape);
  }
}

/// Shares the columns first..last-1 among the team as body(first column, count <= kTileColumns).
template <class Body>
KOKKOS_FORCEINLINE_FUNCTION void forColumnTiles(const Team& team, int first, int last,
                                                const Body& body) {
  teamFor(team, (last - first + kTileColumns - 1) / kTileColumns, [&](int tile) {
    const int column = first + tile * kTileColumns;
    body(column, smaller(int{kTileColumns}, last - column));
  });
}

/// c (=, +=, -=) a b, by the team.
template <Update How>
KOKKOS_FORCEINLINE_FUNCTION void multiply(const Team& team, Strided a, ConstDense b, Dense c,
                                          Shape shape) {
  forColumnTiles(team, 0, shape.columns, [&](int column, int count) {
    multiplyNarrow<How>(a, b.from(0, column), c.from(0, column), {shape.rows, count, shape.depth});
  });
}

/// Clears whole rows, whose stride must be padded.
KOKKOS_FORCEINLINE_FUNCTION void clearRows(const Team& team, Dense matrix, int rows) {
  teamFor(team, rows * (matrix.stride / kLanes),
          [&](int pack) { store(matrix.data + Offset{pack} * kLanes, Pack{}); });
}

KOKKOS_INLINE_FUNCTION void mirrorUpperTriangle(const Team& team, Dense matrix, int size) {
  teamFor(team, size, [&](int i) {
    for (int j = 0; j < i; ++j) matrix[i][j] = matrix[j][i];
  });
}

/// Makes each entry off the diagonal the sum of itself and its mirror image.
KOKKOS_INLINE_FUNCTION void addTriangles(const Team& team, Dense matrix, int size) {
  teamFor(team, size, [&](int i) {
    for (int j = 0; j < i; ++j) matrix[j][i] = matrix[i][j] += matrix[j][i];
  });
}

/// to = fromᵀ, where `to` is rows x columns.
KOKKOS_INLINE_FUNCTION void copyTransposed(const Team& team, ConstDense from, Dense to, int rows,
                                           int columns) {
  teamFor(team, rows, [&](int i) {
    for (int j = 0; j < columns; ++j) to[i][j] = from[j][i];
  });
}

}  // namespace MueLuAMGe
