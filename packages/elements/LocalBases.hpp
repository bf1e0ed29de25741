#pragma once

#include "elements/Agglomerates.hpp"
#include "elements/LocalElements.hpp"
#include "kernels/PatchModes.hpp"

namespace MueLuAMGe {

/// The modes of each agglomerate, some of which may have none.
struct LocalBases {
  /// One row node per agglomerate that has modes, and one row per mode; not scaled.
  BlockMatrix vectors;
  std::vector<double> eigenvalues;  ///< of each row
  std::vector<int> counts;          ///< of each agglomerate

  /// Keeps the lowest modes of each agglomerate.
  void truncate(const std::vector<int>& newCounts);
};

/// Solves all local eigenproblems, a bounded batch at a time. `frontLimit` is as in PatchPlanner.
/// `scaling` is L⁻¹ on the owned nodes, where L Lᵀ is the right-hand matrix. Collective.
LocalBases solveLocalProblems(const Agglomerates& agglomerates, const LocalElements& elements,
                              const BlockSystem& system, const BlockMatrix& scaling, int frontLimit,
                              ModeSelection selection);

}  // namespace MueLuAMGe
