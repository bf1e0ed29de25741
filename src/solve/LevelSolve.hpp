#pragma once

#include "MueLuAMGe/Upscaling.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

using OneColumn = Tpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// Conjugate gradients on a level's matrix, preconditioned by the levels from there down. Returns
/// whether they converged. Collective.
bool solveOnLevel(XHierarchy& hierarchy, int level, const OneColumn& b, OneColumn& x,
                  SolveLimits limits);

}  // namespace MueLuAMGe
