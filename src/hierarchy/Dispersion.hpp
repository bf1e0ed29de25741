#pragma once

// A Galerkin coarse level overstates the energy of waves, by nearly the same σ for all that are
// close to resonance. Those within σ below it get the wrong sign, and each costs GMRES an iteration
// or two. Taking σ off the coarse matrix's diagonal gives most of them their sign back.

#include "MueLuAMGe/Preconditioner.hpp"

namespace MueLuAMGe {

/// Measures σ on a cycle for the source system, and shifts its coarse solver if that removes most
/// of it. The report then has σ as "shift". Call it once for a set-up. Collective.
void correctDispersion(const CrsMatrix& matrix, Preconditioner& cycle);

}  // namespace MueLuAMGe
