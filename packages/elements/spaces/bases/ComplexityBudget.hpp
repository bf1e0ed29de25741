#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

struct Budget {
  double nonzeros;  ///< of the coarse matrix, on all ranks
  double highest;   ///< threshold, with which the modes were computed
  double lowest;    ///< threshold; modes below it are nearly null and stay whatever they cost
  int fewest;       ///< modes per agglomerate
};

/// Lowers the threshold until the coarse matrix, with P smoothed once, is expected to fit the
/// budget, and drops the modes above it. Returns that threshold. Collective.
double fitToBudget(LocalBases& bases, const Agglomerates& agglomerates, const BlockSystem& system,
                   const Budget& budget);

}  // namespace MueLuAMGe
