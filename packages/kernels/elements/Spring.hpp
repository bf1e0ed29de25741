#pragma once

// The spring between two points: the symmetric matrix on their unknowns that has given vectors in
// its null space, and comes closest to their coupling in A. With B₁ and B₂ the vectors' rows on the
// points, it is Zᵀ C Z, where the rows (z₁, z₂) of Z are the balanced forces: z₁ B₁ + z₂ B₂ = 0.
// For the rigid motions of a solid that is one force along the edge; for those of a beam, all six.

#include <cmath>

#include "kernels/dense/Dense.hpp"

namespace MueLuAMGe {

/// Of a size that is fixed at compile time, so that small loops unroll and stay in registers.
template <int Rows, int Columns>
struct FixedMatrix {
  double entries[Rows][Columns] = {};
  KOKKOS_FORCEINLINE_FUNCTION double* operator[](int row) { return entries[row]; }
  KOKKOS_FORCEINLINE_FUNCTION const double* operator[](int row) const { return entries[row]; }
};

template <int Size>
KOKKOS_FORCEINLINE_FUNCTION double dotOf(const double* x, const double* y) {
  double sum = 0;
  for (int i = 0; i < Size; ++i) sum += x[i] * y[i];
  return sum;
}

/// y += a x
template <int Size>
KOKKOS_FORCEINLINE_FUNCTION void addMultiple(double a, const double* x, double* y) {
  for (int i = 0; i < Size; ++i) y[i] += a * x[i];
}

/// Makes the first rows orthonormal, or zero where they depend on those above, and returns the T
/// that does so from the left.
template <int N, int K>
KOKKOS_FORCEINLINE_FUNCTION FixedMatrix<N, N> orthonormalizeRows(FixedMatrix<N, K>& q, int rows) {
  constexpr double kDependent = 1e-20;  // of the squared length
  FixedMatrix<N, N> t;
  for (int i = 0; i < rows; ++i) {
    t[i][i] = 1;
    const double before = dotOf<K>(q[i], q[i]);
    for (int pass = 0; pass < 2; ++pass) {
      for (int j = 0; j < i; ++j) {
        const double along = dotOf<K>(q[i], q[j]);
        addMultiple<K>(-along, q[j], q[i]);
        addMultiple<N>(-along, t[j], t[i]);
      }
    }
    const double after = dotOf<K>(q[i], q[i]);
    const double scale = after > kDependent * before ? 1 / std::sqrt(after) : 0;
    for (int k = 0; k < K; ++k) q[i][k] *= scale;
    for (int k = 0; k < N; ++k) t[i][k] *= scale;
  }
  return t;
}

/// The vectors on a point, as Q = T B with orthonormal rows. N and K bound the numbers of unknowns
/// and vectors; the rest is zero.
template <int N, int K>
struct PointMotions {
  FixedMatrix<N, K> q;
  FixedMatrix<N, N> t;
};

/// The combinations u of the rows of y that vanish, as the first rows of `u`; returns their number.
/// Rows that are not `open` take no part.
template <int N, int K>
KOKKOS_FORCEINLINE_FUNCTION int vanishingCombinations(FixedMatrix<N, K>& y, bool (&open)[N],
                                                      FixedMatrix<N, N>& u) {
  // Squared lengths. The last row gets more slack, for vectors that were printed with few digits.
  constexpr double kRounding = 1e-24;
  constexpr double kVanishing = 1e-14;
  constexpr double kLastVanishing = 1e-6;
  FixedMatrix<N, N> mix;
  int left = 0;
  for (int i = 0; i < N; ++i) {
    mix[i][i] = 1;
    left += open[i] ? 1 : 0;
  }
  for (double first = 0; left > 0; --left) {
    int pivot = 0;
    double longest = 0;
    for (int i = 0; i < N; ++i) {
      const double length = open[i] ? dotOf<K>(y[i], y[i]) : 0;
      pivot = length > longest ? i : pivot;
      longest = larger(longest, length);
    }
    first = larger(first, longest);
    if (longest <= kRounding + (left == 1 ? kLastVanishing : kVanishing) * first) break;
    open[pivot] = false;
    for (int i = 0; i < N; ++i) {
      if (!open[i]) continue;
      const double along = dotOf<K>(y[i], y[pivot]) / longest;
      addMultiple<K>(-along, y[pivot], y[i]);
      addMultiple<N>(-along, mix[pivot], mix[i]);
    }
  }
  for (int i = 0, row = 0; i < N; ++i) {
    if (open[i]) addMultiple<N>(1, mix[i], u[row++]);
  }
  return left;
}

/// The rows p with p_a · z_b = δ_ab that lie in the span of the rows z.
template <int N>
KOKKOS_FORCEINLINE_FUNCTION FixedMatrix<N, N> dualRows(FixedMatrix<N, N> z, int rows) {
  FixedMatrix<N, N> dual;
  if (rows == 1) {
    addMultiple<N>(1 / dotOf<N>(z[0], z[0]), z[0], dual[0]);
    return dual;
  }
  const FixedMatrix<N, N> t = orthonormalizeRows(z, rows);
  for (int a = 0; a < rows; ++a) {
    for (int b = a; b < rows; ++b) addMultiple<N>(t[b][a], z[b], dual[a]);
  }
  return dual;
}

template <int N>
struct Spring {
  int forces = 0;
  FixedMatrix<N, N> first;      ///< z₁ of each force
  FixedMatrix<N, N> second;     ///< z₂
  FixedMatrix<N, N> stiffness;  ///< C, which may be indefinite

  /// `coupling` has a row for each unknown of the first point.
  template <int K>
  KOKKOS_FORCEINLINE_FUNCTION Spring(const PointMotions<N, K>& a, const PointMotions<N, K>& b,
                                     const FixedMatrix<N, N>& coupling) {
    findForces(a, b);
    if (forces == 0) return;
    const FixedMatrix<N, N> left = dualRows(first, forces);
    const FixedMatrix<N, N> right = dualRows(second, forces);
    for (int f = 0; f < forces; ++f) {
      double row[N] = {};
      for (int i = 0; i < N; ++i) addMultiple<N>(left[f][i] / 2, coupling[i], row);
      for (int g = 0; g < forces; ++g) {
        const double half = dotOf<N>(row, right[g]);
        stiffness[f][g] += half;
        stiffness[g][f] += half;
      }
    }
  }

  /// The rows of Q₁ and Q₂ have a direction in common for each balanced force.
  template <int K>
  KOKKOS_FORCEINLINE_FUNCTION void findForces(const PointMotions<N, K>& a,
                                              const PointMotions<N, K>& b) {
    FixedMatrix<N, N> overlap;
    FixedMatrix<N, K> rest = b.q;
    bool open[N];
    for (int j = 0; j < N; ++j) {
      open[j] = b.t[j][j] != 0;
      for (int i = 0; i < N; ++i) overlap[j][i] = dotOf<K>(b.q[j], a.q[i]);
      for (int i = 0; i < N; ++i) addMultiple<K>(-overlap[j][i], a.q[i], rest[j]);
    }
    FixedMatrix<N, N> u;
    forces = vanishingCombinations(rest, open, u);
    for (int f = 0; f < forces; ++f) {
      double v[N] = {};
      for (int j = 0; j < N; ++j) addMultiple<N>(u[f][j], overlap[j], v);
      for (int i = 0; i < N; ++i) {
        addMultiple<N>(-v[i], a.t[i], first[f]);
        addMultiple<N>(u[f][i], b.t[i], second[f]);
      }
    }
  }

  /// block += weight xᵀ C y, where x and y are `first` or `second`.
  KOKKOS_FORCEINLINE_FUNCTION void addBlock(double weight, const FixedMatrix<N, N>& x,
                                            const FixedMatrix<N, N>& y, Dense block, int rows,
                                            int columns) const {
    for (int f = 0; f < forces; ++f) {
      double row[N] = {};
      for (int g = 0; g < forces; ++g) addMultiple<N>(weight * stiffness[f][g], y[g], row);
      for (int i = 0; i < N && i < rows; ++i) {
        for (int j = 0; j < N && j < columns; ++j) block[i][j] += x[f][i] * row[j];
      }
    }
  }
};

}  // namespace MueLuAMGe
