#pragma once

#include "elements/Prolongator.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// If a rank would hold fewer than `fewestRows` of the coarse level, partitions that with Zoltan2
/// among fewer ranks, and changes P and its domain map to match. Global ids stay, and so do all
/// ranks in the communicator; those without rows have nothing to do. Returns the number of ranks
/// that hold the level. Collective.
int repartitionIfThin(Prolongator& p, RCP<const Map>& domain, const BlockSystem& system,
                      int fewestRows);

}  // namespace MueLuAMGe
