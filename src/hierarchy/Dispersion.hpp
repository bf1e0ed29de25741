#pragma once

// A Galerkin coarse level overstates the energy of waves, by nearly the same σ for all that are
// close to resonance. Those within σ below it get the wrong sign, and each costs GMRES an iteration
// or two. Taking σ off the coarse matrix's diagonal gives most of them their sign back.

#include "MueLuAMGe/Preconditioner.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

constexpr const char* kDispersionScales = "MueLuAMGe dispersion scales";

/// Leaves on the coarse level, under that name, what correctDispersion() needs of the set-up.
/// Collective.
void keepDispersionScales(const CrsMatrix& matrix, const BlockSystem& system, const Prolongator& p,
                          const ConstVector& coarseWeights, Level& coarse);

/// Measures σ on a cycle for the source system, and shifts its coarse solver if that removes most
/// of it. The report then has σ as "shift". Call it once for a set-up. Collective.
void correctDispersion(const CrsMatrix& matrix, Preconditioner& cycle);

}  // namespace MueLuAMGe
