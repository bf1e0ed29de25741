#pragma once

// Householder reduction T = QᵀAQ of a symmetric matrix. While the active block is large, only its
// lower triangle is updated, which halves the memory traffic. Once it is small, both are: that
// doubles the arithmetic, but leaves every column independent, with no sums across lanes.

#include <cmath>

#include "kernels/dense/Dense.hpp"

namespace MueLuAMGe {

struct Tridiagonal {
  int size;
  double* diagonal;
  double* above;  ///< above[i] couples i - 1 and i; above[0] is 0
};

/// Q = H(size-1) ... H(1), with H(k) = I - scale[k] u uᵀ and u the first k entries of row k.
struct Reflectors {
  Dense rows;
  double* scale;
};

/// The two vectors of the update A -= v wᵀ + w vᵀ that the last reflector still owes.
struct OwedUpdate {
  const double* v;
  const double* w;
};

KOKKOS_FORCEINLINE_FUNCTION Pack keepBefore(Pack pack, int firstIndex, int end) {
  return laneNumbers() < static_cast<double>(end - firstIndex) ? pack : Pack{};
}

/// Over the first `size` entries. Every thread of the team computes it for itself.
KOKKOS_FORCEINLINE_FUNCTION double dotOfRows(const double* x, const double* y, int size) {
  Pack sum{};
  for (int j = 0; j < size; j += kLanes) sum += keepBefore(load(x + j) * load(y + j), j, size);
  return sumOfLanes(sum);
}

/// Pays the owed update on some columns of the leading k x k block, and forms A u on the way.
template <int Packs>
KOKKOS_FORCEINLINE_FUNCTION void updateAndMultiply(Dense a, int k, int column, OwedUpdate owed,
                                                   double* product) {
  const double* u = a[k];
  Pack v[Packs];
  Pack w[Packs];
  Pack sum[Packs] = {};
  for (int p = 0; p < Packs; ++p) {
    v[p] = load(owed.v + column + p * kLanes);
    w[p] = load(owed.w + column + p * kLanes);
  }
  double* row = a[0] + column;
  for (int i = 0; i < k; ++i, row += a.stride) {
    const double vi = owed.v[i];
    const double wi = owed.w[i];
    const double ui = u[i];
    for (int p = 0; p < Packs; ++p) {
      const Pack entry = load(row + p * kLanes) - vi * w[p] - wi * v[p];
      store(row + p * kLanes, entry);
      sum[p] += ui * entry;
    }
  }
  for (int p = 0; p < Packs; ++p) store(product + column + p * kLanes, sum[p]);
}

/// The lower triangle is taken with whole diagonal blocks of this size.
constexpr int kDiagonalBlock = kLanes > kTileRows ? kLanes : kTileRows;

/// The same for some rows of the lower triangle. It adds to `product`.
template <int Rows>
KOKKOS_FORCEINLINE_FUNCTION void updateAndMultiplyLower(Dense a, int k, int top, OwedUpdate owed,
                                                        double* product) {
  const double* u = a[k];
  const int diagonal = top / kDiagonalBlock * kDiagonalBlock;
  Pack vi[Rows];
  Pack wi[Rows];
  Pack ui[Rows];
  Pack along[Rows] = {};
  for (int i = 0; i < Rows; ++i) {
    vi[i] = broadcast(owed.v[top + i]);
    wi[i] = broadcast(owed.w[top + i]);
    ui[i] = broadcast(u[top + i]);
  }
  for (int j = 0; j < smaller(diagonal + kDiagonalBlock, k); j += kLanes) {
    const Pack v = load(owed.v + j);
    const Pack w = load(owed.w + j);
    const Pack mirrored = j < diagonal ? load(u + j) : Pack{};
    Pack sum = load(product + j);
    for (int i = 0; i < Rows; ++i) {
      const Pack entry = load(a[top + i] + j) - vi[i] * w - wi[i] * v;
      store(a[top + i] + j, entry);
      sum += ui[i] * entry;
      along[i] += mirrored * entry;
    }
    store(product + j, sum);
  }
  for (int i = 0; i < Rows; ++i) product[top + i] += sumOfLanes(along[i]);
}

/// Rows add to one another's sums, so this is for a team of one thread.
KOKKOS_INLINE_FUNCTION void updateLowerTriangle(Dense a, int k, OwedUpdate owed, double* product) {
  for (int j = 0; j < k; j += kLanes) store(product + j, Pack{});
  int top = 0;
  for (; top + kTileRows <= k; top += kTileRows)
    updateAndMultiplyLower<kTileRows>(a, k, top, owed, product);
  for (; top < k; ++top) updateAndMultiplyLower<1>(a, k, top, owed, product);
}

KOKKOS_INLINE_FUNCTION void copyLowerToUpper(Dense a, int size) {
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) a[j][i] = a[i][j];
  }
}

KOKKOS_FORCEINLINE_FUNCTION void updateBothTriangles(const Team& team, Dense a, int k,
                                                     OwedUpdate owed, double* product) {
  constexpr int kWide = 4;
  const int packs = packCount(k);
  teamFor(team, (packs + kWide - 1) / kWide, [&](int group) {
    const int column = group * kWide * kLanes;
    const int count = packs - group * kWide;
    if (count >= kWide) updateAndMultiply<kWide>(a, k, column, owed, product);
    if (count == 3) updateAndMultiply<3>(a, k, column, owed, product);
    if (count == 2) updateAndMultiply<2>(a, k, column, owed, product);
    if (count == 1) updateAndMultiply<1>(a, k, column, owed, product);
  });
}

/// Brings row k up to date, records its part of T, and turns it into the reflector.
KOKKOS_FORCEINLINE_FUNCTION double makeReflector(const Team& team, double* row, int k,
                                                 OwedUpdate owed, Tridiagonal t) {
  // Squares of entries below this underflow; against a matrix near 1 they are zero.
  constexpr double kNegligible = 1e-200;
  teamFor(team, packCount(k + 1), [&](int pack) {
    const int j = pack * kLanes;
    store(row + j, load(row + j) - owed.v[k] * load(owed.w + j) - owed.w[k] * load(owed.v + j));
  });
  const double diagonal = row[k];
  const double last = k > 0 ? row[k - 1] : 0;
  const double squares = dotOfRows(row, row, k);
  const double norm = std::copysign(std::sqrt(squares), -last);
  teamWait(team);
  teamFor(team, packCount(k + 1), [&](int pack) {
    const int j = pack * kLanes;
    const Pack shift = laneNumbers() == static_cast<double>(k - 1 - j) ? broadcast(norm) : Pack{};
    store(row + j, keepBefore(load(row + j) - shift, j, k));
    if (pack == 0) {
      t.diagonal[k] = diagonal;
      t.above[k] = norm;
    }
  });
  return squares > kNegligible ? 1 / (squares - last * norm) : 0;
}

/// Reduces reflectors.rows, which holds A in full with zeros in the padding. `work` has room for
/// two padded rows.
KOKKOS_INLINE_FUNCTION void tridiagonalize(const Team& team, Reflectors reflectors, Tridiagonal t,
                                           double* work) {
  constexpr int kSmallBlock = 64;
  const Dense a = reflectors.rows;
  double* w = work;
  double* product = work + padded(t.size);
  clearRows(team, {w, padded(t.size)}, 1);
  OwedUpdate owed{w, w};
  for (int k = t.size - 1; k >= 0; --k) {
    const double scale = makeReflector(team, a[k], k, owed, t);
    if (k > kSmallBlock && team.team_size() == 1) {
      updateLowerTriangle(a, k, owed, product);
    } else {
      if (k == kSmallBlock && team.team_size() == 1) copyLowerToUpper(a, k);
      updateBothTriangles(team, a, k, owed, product);
    }
    const double half = 0.5 * scale * dotOfRows(product, a[k], k);
    teamFor(team, packCount(k), [&](int pack) {
      const int j = pack * kLanes;
      store(w + j, keepBefore(scale * (load(product + j) - half * load(a[k] + j)), j, k));
      if (pack == 0) reflectors.scale[k] = scale;
    });
    owed.v = a[k];
  }
}

/// Σ weights[i] * (row i of one pack of columns), in four independent chains.
KOKKOS_FORCEINLINE_FUNCTION Pack combineRows(const double* weights, ConstDense rows, int count) {
  Pack sum[4] = {};
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    for (int j = 0; j < 4; ++j) sum[j] += weights[i + j] * load(rows[i + j]);
  }
  for (; i < count; ++i) sum[0] += weights[i] * load(rows[i]);
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/// vectors = Q vectors, for `count` columns with a padded stride.
KOKKOS_INLINE_FUNCTION void applyReflectors(const Team& team, Reflectors reflectors, int size,
                                            Dense vectors, int count) {
  teamFor(team, packCount(count), [&](int pack) {
    const Dense x = vectors.from(0, pack * kLanes);
    for (int k = 1; k < size; ++k) {
      const double* u = reflectors.rows[k];
      const Pack along = reflectors.scale[k] * combineRows(u, readOnly(x), k);
      for (int i = 0; i < k; ++i) store(x[i], load(x[i]) - u[i] * along);
    }
  });
}

}  // namespace MueLuAMGe
