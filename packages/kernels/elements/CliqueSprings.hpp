#pragma once

// The sum of the springs in one clique, scaled as the matrix is.

#include "kernels/elements/Spring.hpp"
#include "kernels/local/PatchView.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// In the scaled matrix, a smaller stiffness is rounding error.
constexpr double kNoStiffness = 1e-11;

/// What a sum may still lack; each includes those before it.
enum class Flaw { none, indefinite, strainedByVectors };

/// One clique's blocks, and its shares of them.
struct CliqueShares {
  Patch points;
  const int* blocks;
  const double* totals;
  double weight;
  const double* corrections;  ///< null, or for one vector: as in SpringSources

  KOKKOS_FORCEINLINE_FUNCTION int block(int p, int q) const { return blocks[q * (q + 1) / 2 + p]; }
  KOKKOS_FORCEINLINE_FUNCTION double share(int block) const { return weight / totals[block]; }
};

/// With one vector b: -a_ij b_i b_j (u_i / b_i - u_j / b_j)², whatever the sign of a_ij.
struct ScalarSprings {
  ConstVector entries;
  ConstVector b;
  ConstVector grounding;
  ConstVector factor;

  /// Sets both triangles of a cleared matrix.
  KOKKOS_FUNCTION Flaw operator()(const CliqueShares& clique, Dense element) const {
    double negative = 0;
    for (int q = 0; q < clique.points.count; ++q) {
      const int node = clique.points.nodes[q];
      double pull = 0;
      for (int p = 0; p < q && b(node) != 0; ++p) {
        const int block = clique.block(p, q);
        const int other = clique.points.nodes[p];
        if (block < 0 || b(other) == 0) continue;
        double coupling = entries(block) * clique.share(block);
        if (clique.corrections != nullptr)
          coupling += clique.corrections[q * (q + 1) / 2 + p] / (factor(node) * factor(other));
        negative = larger(negative, (b(other) < 0) == (b(node) < 0) ? coupling : -coupling);
        element[p][q] = element[q][p] = coupling;
        element[p][p] -= coupling * b(node);
        pull -= coupling * b(other);
      }
      element[q][q] = pull;
    }
    for (int q = 0; q < clique.points.count; ++q) {
      const int node = clique.points.nodes[q];
      if (b(node) != 0) element[q][q] /= b(node);
      if (grounding(node) > 0 && clique.block(q, q) >= 0)
        element[q][q] += grounding(node) * clique.share(clique.block(q, q));
    }
    return negative > kNoStiffness ? Flaw::indefinite : Flaw::none;
  }
};

/// For up to K vectors, and points of up to N unknowns.
template <int N, int K>
struct BlockSprings {
  ConstVector entries;
  Array<const Offset> blockStarts;
  VectorTable vectors;
  Array<const int> pointStarts;
  Array<const PointMotions<N, K>> motions;

  /// As for ScalarSprings.
  KOKKOS_FUNCTION Flaw operator()(const CliqueShares& clique, Dense element) const {
    const Patch& points = clique.points;
    bool isRigid = vectors.count <= N && points.unknowns() == points.count * vectors.count;
    for (int p = 0; isRigid && p < points.count; ++p) {
      for (int i = 0; i < vectors.count; ++i) isRigid &= motions(points.nodes[p]).t[i][i] != 0;
    }
    Flaw flaw = isRigid ? Flaw::strainedByVectors : Flaw::none;
    for (int q = 0; q < points.count; ++q) {
      for (int p = 0; p < q; ++p) {
        if (clique.block(p, q) < 0) continue;
        if (isRigid) {
          copyCoupling(clique, p, q, element);
        } else {
          flaw = larger(flaw, addSpring(clique, p, q, element));
        }
      }
    }
    for (int i = 0; i < points.unknowns(); ++i) {
      for (int j = 0; j < i; ++j) element[i][j] = element[j][i];
    }
    for (int p = 0; isRigid && p < points.count; ++p) balance(points, p, element);
    return flaw;
  }

  KOKKOS_FUNCTION void copyCoupling(const CliqueShares& clique, int p, int q, Dense element) const {
    const Dense block = element.from(clique.points.place(p), clique.points.place(q));
    const double* entry = entries.data() + blockStarts(clique.block(p, q));
    const double share = clique.share(clique.block(p, q));
    for (int j = 0; j < vectors.count; ++j) {
      for (int i = 0; i < vectors.count; ++i) block[i][j] = share * *entry++;
    }
  }

  /// Where a point has an unknown for each vector, as in shells, the vectors and its couplings fix
  /// its diagonal block: -Σ A_pq B_q B_p⁻¹. Only the symmetric part of that is of use.
  KOKKOS_FUNCTION void balance(const Patch& points, int p, Dense element) const {
    const int size = vectors.count;
    const Dense rows = element.from(points.place(p), 0);
    FixedMatrix<N, K> forces;
    for (int q = 0; q < points.count; ++q) {
      for (int v = 0; v < size; ++v) {
        const double* x = vectors[v] + pointStarts(points.nodes[q]);
        for (int i = 0; i < size; ++i) {
          for (int j = 0; j < size; ++j) forces[i][v] += rows[i][points.place(q) + j] * x[j];
        }
      }
    }
    const PointMotions<N, K>& own = motions(points.nodes[p]);
    const Dense diagonal = rows.from(0, points.place(p));
    for (int i = 0; i < size; ++i) {
      double row[N] = {};
      for (int m = 0; m < size; ++m) addMultiple<N>(dotOf<K>(forces[i], own.q[m]), own.t[m], row);
      for (int j = 0; j < size; ++j) {
        diagonal[i][j] -= row[j] / 2;
        diagonal[j][i] -= row[j] / 2;
      }
    }
  }

  /// To the upper triangle.
  KOKKOS_FUNCTION Flaw addSpring(const CliqueShares& clique, int p, int q, Dense element) const {
    const Patch& points = clique.points;
    const int top = points.place(p);
    const int left = points.place(q);
    const int rows = points.place(p + 1) - top;
    const int columns = points.place(q + 1) - left;
    FixedMatrix<N, N> coupling;
    const double* entry = entries.data() + blockStarts(clique.block(p, q));
    for (int j = 0; j < N && j < columns; ++j) {
      for (int i = 0; i < N && i < rows; ++i) coupling[i][j] = *entry++;
    }
    const Spring<N> s(motions(points.nodes[p]), motions(points.nodes[q]), coupling);
    // A truss has few bars to spare: setting negative ones against the rest would leave mechanisms.
    if (s.forces == 0 || (s.forces == 1 && s.stiffness[0][0] < 0)) return Flaw::none;
    const double share = clique.share(clique.block(p, q));
    s.addBlock(share, s.first, s.first, element.from(top, top), rows, rows);
    s.addBlock(share, s.first, s.second, element.from(top, left), rows, columns);
    s.addBlock(share, s.second, s.second, element.from(left, left), columns, columns);
    return s.forces > 1 ? Flaw::indefinite : Flaw::none;
  }
};

}  // namespace MueLuAMGe
