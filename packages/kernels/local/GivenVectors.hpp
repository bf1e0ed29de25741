#pragma once

// What a patch does with vectors that the user knows to be smooth, such as rigid body modes.

#include "kernels/dense/Tridiagonalize.hpp"
#include "kernels/local/PatchView.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

KOKKOS_FORCEINLINE_FUNCTION constexpr Offset givenVectorWorkspace(int size, int count) {
  return Offset{count + 2} * padded(size);
}

/// Makes row `rank` of q a unit vector orthogonal to those above; false if it depends on them.
KOKKOS_INLINE_FUNCTION bool appendOrthonormal(const Team& team, Dense q, int rank, int size) {
  constexpr double kDependent = 1e-20;  // of the squared length
  double* x = q[rank];
  const double before = dotOfRows(x, x, size);
  for (int k = 0; k < 2 * rank; ++k) {  // twice is enough
    const double along = dotOfRows(x, q[k % rank], size);
    teamWait(team);
    teamFor(team, size, [&](int i) { x[i] -= along * q[k % rank][i]; });
  }
  const double after = dotOfRows(x, x, size);
  teamWait(team);
  if (!(after > kDependent * before)) return false;
  teamFor(team, size, [&](int i) { x[i] /= std::sqrt(after); });
  return true;
}

constexpr double kSunkEigenvalue = -2;  // lumping takes at most 1 off a semidefinite matrix

/// Changes s so that the span of the given vectors is an eigenspace, by default below all others,
/// and s on its complement is as it was. Returns the dimension of that span.
KOKKOS_INLINE_FUNCTION int sinkGivenVectors(const Team& team, const VectorTable& given,
                                            const BlockView& layout, Patch patch, Dense s,
                                            double* work, double eigenvalue = kSunkEigenvalue) {
  const int size = patch.unknowns();
  double* w = work;
  const Dense q{work + s.stride, s.stride};
  int rank = 0;
  for (int v = 0; v < given.count; ++v) {
    clearRows(team, q.from(rank, 0), 1);
    teamFor(team, patch.count, [&](int k) {
      const double* from = given[v] + layout.rowStarts(patch.nodes[k]);
      for (int i = patch.place(k); i < patch.place(k + 1); ++i) q[rank][i] = *from++;
    });
    if (!appendOrthonormal(team, q, rank, size)) continue;
    // (I - u uᵀ) s (I - u uᵀ) + λ u uᵀ = s - u wᵀ - w uᵀ
    const double* u = q[rank++];
    multiply<Update::set>(team, {u, 0, 1}, readOnly(s), {w, s.stride}, {1, s.stride, size});
    const double half = (dotOfRows(w, u, size) + eigenvalue) / 2;
    teamWait(team);
    teamFor(team, size, [&](int i) { w[i] -= half * u[i]; });
    teamFor(team, size, [&](int i) {
      for (int j = 0; j < size; ++j) s[i][j] -= u[i] * w[j] + w[i] * u[j];
    });
  }
  return rank;
}

}  // namespace MueLuAMGe
