#pragma once

#include "solve/FallbackSolver.hpp"

namespace MueLuAMGe {

/// The name by which the tests of indefinite systems know it.
using Strategy = FallbackSolver;

}  // namespace MueLuAMGe
