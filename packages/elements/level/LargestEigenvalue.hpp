#pragma once

#include "elements/level/BlockSystem.hpp"

namespace MueLuAMGe {

/// The largest Ritz value of the scaled matrix after that many Lanczos steps, which is a little
/// below its largest eigenvalue. Collective.
double largestEigenvalue(const BlockSystem& system, int steps);

}  // namespace MueLuAMGe
