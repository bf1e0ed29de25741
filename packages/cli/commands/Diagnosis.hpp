#pragma once

#include "MueLuAMGe/Types.hpp"
#include "cli/arguments/Options.hpp"

namespace MueLuAMGe::Cli {

/// The ratio of the last two residual norms in 20 cycles on A u = 0 from a random start, with A
/// scaled to a unit diagonal (Chartier et al. 2003, section 4).
double convergenceFactor(const CrsMatrix& matrix, const Operator& preconditioner);

}  // namespace MueLuAMGe::Cli
