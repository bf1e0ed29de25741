#pragma once

// Elements for a matrix that came without: each is the sum of the springs between the points of a
// clique of its graph, less its negative eigenvalues.

#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// The most vectors that springs can keep in their null space, and the most unknowns of a point.
constexpr int kMostSpringVectors = 6;

/// Cliques of a matrix's nodes. Each takes the share weight / total of every block between them.
struct Cliques {
  Graph nodes;
  /// For each clique, each node q and each p ≤ q: the number of the block (p, q), or -1.
  std::vector<int> blocks;
  std::vector<double> weights;  ///< of each clique
  std::vector<double> totals;   ///< of each block
};

/// Where the values of each block begin, and the end.
std::vector<Offset> blockStartsOf(const BlockMatrix& a);

/// All have rows for the ghosts too.
struct SpringSources {
  const BlockMatrix& scaled;  ///< L⁻¹ A L⁻ᵀ, whose nodes are points
  const BlockMatrix& factor;  ///< L
  VectorTable vectors;        ///< Lᵀ B, on all columns
  /// Empty, or with one vector: what to add to the shares of the couplings, laid out as elements.
  ConstVector corrections = {};
};

struct SpringElements {
  Vector values;  ///< lower triangles, not scaled
  /// With one vector: what made each semidefinite; undefined where the trace of that is zero.
  Vector additions;
  double trace = 0;  ///< of their scaled sum; that of the matrix is the number of unknowns
  std::vector<double> addedTraces = {};  ///< scaled too
};

/// `starts` says where each triangle goes, and ends with their total size. With one vector, the
/// elements also hold what ties a point to the ground: its row sum along that vector, if positive.
SpringElements springElements(const Cliques& cliques, const SpringSources& sources,
                              const std::vector<Offset>& starts);

}  // namespace MueLuAMGe
