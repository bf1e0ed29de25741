#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

struct Budget {
  double nonzeros;  ///< of the coarse matrix, on all ranks
  double limit;     ///< the same for the modes that are needed
  double highest;   ///< threshold, with which the modes were computed
  double lowest;    ///< threshold; the modes below it are needed
  int fewest;       ///< modes per agglomerate, within the limit
  /// The nonzeros that one mode for each agglomerate may take, since with none no level follows.
  double lastResort = 0;
};

struct BudgetOutcome {
  double threshold;
  double shareOfNeeded = 1;  ///< the modes that are kept over those that are needed, if less
};

/// Of the coarse matrix on all ranks, with so many modes on each agglomerate. Collective.
double expectedCoarseNonzeros(const std::vector<int>& counts, const Agglomerates& agglomerates,
                              const BlockSystem& system);

/// Lowers the threshold until the coarse matrix, with P smoothed once on node aggregates, is
/// expected to fit the budget, and drops the modes above it. Only the limit takes it below
/// `lowest`. If even the null modes exceed that, every agglomerate keeps the same share of its own.
/// Collective.
BudgetOutcome fitToBudget(LocalBases& bases, const Agglomerates& agglomerates,
                          const BlockSystem& system, const Budget& budget);

}  // namespace MueLuAMGe
