#pragma once

#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/spaces/bases/ComplexityBudget.hpp"

namespace MueLuAMGe {

/// Where a coarse level cannot afford the modes of node aggregates, gives the crowded ones to
/// Schwarz. They keep only those combinations of their modes that an overlapping domain cannot deal
/// with, ranked by that, and the budget is changed to suit them. The bases must be orthonormal in
/// the system's own scaling. Collective.
Domains leaveModesToDomains(LocalBases& bases, const Agglomerates& aggregates,
                            const BlockSystem& system, Budget& budget);

}  // namespace MueLuAMGe
