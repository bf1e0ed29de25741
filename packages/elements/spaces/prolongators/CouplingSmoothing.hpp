#pragma once

#include "elements/coarsening/aggregates/StrongCouplings.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"

namespace MueLuAMGe {

/// Smooths a P that has the smooth vector on each aggregate of a scalar level: along the strong
/// couplings only, and with small weights cut, so that the next level stays sparse. The result
/// holds the smooth vector wherever that is null. Collective.
Prolongator smoothAlongCouplings(const Prolongator& p, const BlockSystem& system,
                                 const StrongCouplings& couplings);

}  // namespace MueLuAMGe
