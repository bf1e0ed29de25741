#pragma once

// A patch's local problem from the assembled matrix: each node's diagonal block loses what, as the
// given vectors see it, balances its couplings to nodes outside the patch.

#include "kernels/dense/SymmetricEigen.hpp"
#include "kernels/local/GivenVectors.hpp"

namespace MueLuAMGe {

struct Lumping {
  BlockView a;  ///< scaled, so that its diagonal blocks are the identity
  VectorTable given;
  Patch patch;

  /// The share that a direction loses, from the sums over the vectors v of v·(-A_outside v) and v·v
  /// along it. With one vector, the patch then keeps that vector's row sums.
  KOKKOS_INLINE_FUNCTION static double share(double pull, double squares) {
    return squares > 0 ? smaller(1.0, larger(0.0, pull / squares)) : 0;
  }

  /// Copies a node's rows into s, and lumps it at once if it has one unknown.
  KOKKOS_INLINE_FUNCTION void copyRows(int k, Dense s) const {
    const int node = patch.nodes[k];
    const int height = a.height(node);
    const int top = a.rowStarts(node);
    const double* column = a.panel(node);
    double pull = 0;
    a.forEachColumn(node, [&](int other, int j) {
      const int place = patch.placeOf(other);
      for (int i = 0; place >= 0 && i < height; ++i)
        s[patch.place(k) + i][place + j - a.columnStarts(other)] = column[i];
      for (int v = 0; place < 0 && v < given.count; ++v)
        pull -= given[v][top] * column[0] * given[v][j];
      column += height;
    });
    double squares = 0;
    for (int v = 0; v < given.count; ++v) squares += given[v][top] * given[v][top];
    if (height == 1) s[patch.place(k)][patch.place(k)] -= share(pull, squares);
  }

  /// With C a node's couplings to the outside: gram = C Cᵀ, and a row of `pulls` is -C v.
  KOKKOS_INLINE_FUNCTION void sumOutside(const Team& team, int node, Dense gram,
                                         Dense pulls) const {
    const int height = a.height(node);
    clearRows(team, gram, height);
    clearRows(team, pulls, given.count);
    teamFor(team, height, [&](int i) {
      const double* column = a.panel(node);
      a.forEachColumn(node, [&](int other, int j) {
        if (patch.placeOf(other) < 0) {
          for (int m = 0; m < height; ++m) gram[i][m] += column[i] * column[m];
          for (int v = 0; v < given.count; ++v) pulls[v][i] -= column[i] * given[v][j];
        }
        column += height;
      });
    });
  }

  /// A coarse node may hold pieces of several stiff parts, each with its own couplings. The
  /// eigenvectors of C Cᵀ tell them apart, and each gets its own share.
  KOKKOS_INLINE_FUNCTION void lumpBlock(const Team& team, int node, Dense block, double* square,
                                        double* work) const {
    constexpr double kFaint = 1e-4;  // a direction with less of the vectors gets the mean share
    const int height = a.height(node);
    const Dense gram{square, padded(height)};
    const Dense pulls{work + eigenWorkspace(height, height), padded(height)};
    double* shares = pulls[given.count];
    sumOutside(team, node, gram, pulls);
    const Dense u = lowestEigenpairs(team, gram, height, {0, height, height}, work).vectors;
    teamFor(team, height, [&](int k) {
      double pull = 0;
      double squares = 0;
      for (int v = 0; v < given.count; ++v) {
        const double* x = given[v] + a.rowStarts(node);
        double along = 0;
        double pullAlong = 0;
        for (int i = 0; i < height; ++i) {
          along += u[i][k] * x[i];
          pullAlong += u[i][k] * pulls[v][i];
          pull += kFaint * x[i] * pulls[v][i];
          squares += kFaint * x[i] * x[i];
        }
        pull += along * pullAlong;
        squares += along * along;
      }
      shares[k] = share(pull, squares);
    });
    teamFor(team, height, [&](int i) {
      for (int j = i; j < height; ++j) {
        for (int k = 0; k < height; ++k) block[i][j] -= shares[k] * u[i][k] * u[j][k];
      }
    });
  }

  /// `square` is as large as s; `work` holds eigenWorkspace() and givenVectorWorkspace().
  KOKKOS_INLINE_FUNCTION void form(const Team& team, Dense s, double* square, double* work) const {
    clearRows(team, s, patch.unknowns());

    teamFor(team, patch.count, [&](int k) { copyRows(k, s); });
    for (int k = 0; k < patch.count; ++k) {
      if (a.height(patch.nodes[k]) > 1)
        lumpBlock(team, patch.nodes[k], s.from(patch.place(k), patch.place(k)), square, work);
    }
    mirrorUpperTriangle(team, s, patch.unknowns());
  }
};

}  // namespace MueLuAMGe
