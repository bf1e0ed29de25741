#pragma once

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/level/LocalElements.hpp"
#include "kernels/local/PatchModes.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// The modes of each agglomerate, some of which may have none.
struct LocalBases {
  /// One row node per agglomerate that has modes, and one row per mode; not scaled.
  BlockMatrix vectors;
  std::vector<double> eigenvalues;  ///< of each row
  std::vector<int> counts;          ///< of each agglomerate
  bool spansVectors = false;        ///< it was made to hold the level's smooth vectors
  bool scaledByPatch = false;       ///< as in LocalProblems

  /// Of each agglomerate, the modes below a threshold, but at least `fewest` of those that it has.
  std::vector<int> countsBelow(double threshold, int fewest) const;

  /// Keeps the lowest modes of each agglomerate.
  void truncate(const std::vector<int>& newCounts);

  /// The bases of agglomerates with these nodes, where number i gets the modes of kinds[i] here.
  LocalBases dealtTo(const Graph& nodes, const std::vector<int>& kinds) const;
};

/// The bases of several lists of agglomerates, one after another.
LocalBases concatenated(const std::vector<LocalBases>& parts, const std::vector<int>& nodeStarts);

/// What the local problems of a level are posed with, beside its agglomerates.
struct LocalProblems {
  const BlockSystem& system;
  /// If null, the local problems are recovered from the matrix.
  const LocalElements* elements;
  /// L⁻¹ on the owned nodes, where L Lᵀ is the right-hand matrix.
  const BlockMatrix& scaling;
  int frontLimit;  ///< as in PatchPlanner
  /// Vectors that the modes must span, from toScaledSolution() and so for the system's own L.
  std::vector<Vector> vectors = {};
  /// On a partition of the elements, each patch's own blocks take the place of `scaling`.
  bool scaledByPatch = false;
};

/// Vectors on the owned unknowns, with their ghosts. Collective.
VectorTable tableOf(const std::vector<Vector>& vectors, const NodeSpace& space);

/// The bases of aggregates that keep just the smooth vectors, which are scaled solutions.
/// Collective.
LocalBases spansOfVectors(const Graph& aggregates, const std::vector<Vector>& vectors,
                          const BlockSystem& system);

/// Solves all local eigenproblems, a bounded batch at a time. Collective.
LocalBases solveLocalProblems(const Agglomerates& agglomerates, const LocalProblems& problems,
                              ModeSelection selection, const ModeChoice& choose = nullptr);

}  // namespace MueLuAMGe
