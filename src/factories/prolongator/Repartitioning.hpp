#pragma once

#include "elements/spaces/prolongators/Prolongator.hpp"
#include "factories/Inputs.hpp"

namespace MueLuAMGe {

/// If the level below would be too thinly or unevenly spread for a factory's options,
/// merges ranks or partitions it with Zoltan2, and changes P and its domain map to match. Global
/// ids stay, and so do all ranks in the communicator; those without rows have nothing to do.
/// Collective.
void repartitionIfDue(const Inputs& in, Prolongator& p, RCP<const Map>& domain);

}  // namespace MueLuAMGe
