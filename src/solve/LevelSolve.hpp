#pragma once

#include "MueLuAMGe/SolveResult.hpp"
#include "cycle/Columns.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// The Krylov method on a level's matrix, preconditioned by the levels from there down. Returns
/// whether it converged. Collective.
bool solveOnLevel(XHierarchy& hierarchy, int level, KrylovMethod method, const OneColumn& b,
                  OneColumn& x, SolveLimits limits);

}  // namespace MueLuAMGe
