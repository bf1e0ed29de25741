#pragma once

#include <cmath>

#include "kernels/dense/Dense.hpp"

namespace MueLuAMGe {

constexpr int kNoBand = 1 << 30;

/// A symmetric matrix in its upper triangle, with a padded stride. The lower one is scribbled on.
struct Front {
  Dense matrix;
  int size;
  int pivots;           ///< the leading unknowns to eliminate
  const double* floor;  ///< per pivot: at or below this it counts as zero
  const int* firstRow;  ///< per pack of columns: zero in all rows above; null if unknown
  int band = kNoBand;   ///< entries so far from the diagonal are zero

  /// Of the columns that the rows above `bottom` reach.
  KOKKOS_FORCEINLINE_FUNCTION int end(int bottom) const { return smaller(size, bottom + band); }

  KOKKOS_FORCEINLINE_FUNCTION int firstRowOf(int column, int count) const {
    if (firstRow == nullptr) return 0;
    int first = size;
    for (int p = column / kLanes; p < packCount(column + count); ++p)
      first = smaller(first, firstRow[p]);
    return first;
  }
};

/// Subtracts from rows top..bottom-1 what the finished rows above them contribute.
KOKKOS_INLINE_FUNCTION void applyFinishedRows(const Team& team, const Front& front, int top,
                                              int bottom) {
  const Dense a = front.matrix;
  const int finished = smaller(top, front.pivots);
  const int firstOfRows = front.firstRowOf(top, bottom - top);
  forColumnTiles(
      team, top / kLanes * kLanes, padded(front.end(bottom)), [&](int column, int count) {
        const int first = larger(firstOfRows, front.firstRowOf(column, count));
        if (first >= finished) return;
        multiplyNarrow<Update::subtract>(transposed(a.from(first, top)),
                                         readOnly(a.from(first, column)), a.from(top, column),
                                         {bottom - top, count, finished - first});
      });
}

/// Finishes rows top..bottom-1, and returns the lowest pivot over its floor.
KOKKOS_INLINE_FUNCTION double factorRows(const Team& team, const Front& front, int top,
                                         int bottom) {
  const Dense a = front.matrix;
  double lowest = 1;
  for (int k = top; k < bottom; ++k) {
    const double pivot = a[k][k];
    const bool usable = pivot > front.floor[k];
    if (!usable && front.floor[k] > 0) lowest = smaller(lowest, pivot / front.floor[k]);
    const double scale = usable ? 1 / std::sqrt(pivot) : 0;
    double multiplier[kTileRows] = {};
    for (int i = k + 1; i < bottom; ++i) multiplier[i - top] = a[k][i] * scale;
    teamWait(team);
    const int firstPack = k / kLanes;
    teamFor(team, packCount(front.end(bottom)) - firstPack, [&](int pack) {
      const int column = (firstPack + pack) * kLanes;
      const Pack row = load(a[k] + column) * scale;
      store(a[k] + column, row);
      for (int i = k + 1; i < bottom; ++i) {
        store(a[i] + column, load(a[i] + column) - multiplier[i - top] * row);
      }
    });
  }
  return lowest;
}

/// Overwrites the leading rows with U, where A = UᵀU, and the trailing block with the Schur
/// complement. A pivot that counts as zero gets a zero row. Returns the lowest pivot over its
/// floor, at most 1, by which callers tell a singular matrix from an indefinite one.
KOKKOS_INLINE_FUNCTION double eliminate(const Team& team, const Front& front) {
  double lowest = 1;
  for (int top = 0; top < front.size;) {
    const bool pivoting = top < front.pivots;
    const int bottom = smaller(top + kTileRows, pivoting ? front.pivots : front.size);
    if (top > 0) applyFinishedRows(team, front, top, bottom);
    if (pivoting) lowest = smaller(lowest, factorRows(team, front, top, bottom));
    top = bottom;
  }
  return lowest;
}

/// The Schur complement of a matrix that may be indefinite, given in both triangles. It takes the
/// pivot that is largest against its `weight` next, and leaves out those that vanish. `row` has
/// room for one.
KOKKOS_INLINE_FUNCTION void eliminateWithPivoting(const Team& team, Dense a, int size, int pivots,
                                                  const double* weight, double* row) {
  constexpr double kVanishing = 1e-10;
  for (int step = 0; step < pivots; ++step) {
    int k = 0;
    for (int i = 1; i < pivots; ++i)
      k = std::fabs(a[i][i]) * weight[i] > std::fabs(a[k][k]) * weight[k] ? i : k;
    const double pivot = a[k][k];
    if (!(std::fabs(pivot) * weight[k] > kVanishing)) return;
    teamFor(team, padded(size), [&](int j) { row[j] = j < size ? a[k][j] : 0; });
    teamFor(team, size, [&](int i) {
      if (row[i] == 0) return;
      const double factor = i == k ? 1 : row[i] / pivot;
      for (int j = 0; j < size; j += kLanes)
        store(a[i] + j, load(a[i] + j) - factor * load(row + j));
      a[i][k] = 0;
    });
  }
}

/// inverse = U⁻ᵀ, lower triangular, with a padded stride. Zero rows of U give zero rows.
KOKKOS_INLINE_FUNCTION void invertFactor(const Team& team, ConstDense u, Dense inverse, int size) {
  clearRows(team, inverse, size);
  teamFor(team, size, [&](int i) { inverse[i][i] = 1; });
  forColumnTiles(team, 0, padded(size), [&](int column, int count) {
    for (int top = column; top < size; top += kTileRows) {
      const int bottom = smaller(top + kTileRows, size);
      multiplyNarrow<Update::subtract>(
          transposed(u.from(column, top)), readOnly(inverse.from(column, column)),
          inverse.from(top, column), {bottom - top, count, top - column});
      for (int k = top; k < bottom; ++k) {
        const double scale = u[k][k] > 0 ? 1 / u[k][k] : 0;
        for (int j = column; j < column + count; j += kLanes) {
          Pack row = load(inverse[k] + j);
          for (int i = top; i < k; ++i) row -= u[i][k] * load(inverse[i] + j);
          store(inverse[k] + j, row * scale);
        }
      }
    }
  });
}

}  // namespace MueLuAMGe
