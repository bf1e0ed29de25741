#pragma once

#include "elements/Prolongator.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// The options "repartition: ...".
struct RepartitionRule {
  int fewestRows;
  int targetRows;
  double maxImbalance;
};

/// If the coarse level would be thinly or unevenly spread, partitions it with Zoltan2, and changes
/// P and its domain map to match. Global ids stay, and so do all ranks in the communicator; those
/// without rows have nothing to do. Returns the number of ranks
/// that hold the level. Collective.
int repartitionByRule(Prolongator& p, RCP<const Map>& domain, const BlockSystem& system,
                      const RepartitionRule& rule);

}  // namespace MueLuAMGe
