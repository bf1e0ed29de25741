#pragma once

// The library's test of convergence, for the benchmarks and examples that judge their own solvers.

#include "cli/arguments/Options.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe::Cli {

using Vector = OneColumn;
using MueLuAMGe::Convergence;
using MueLuAMGe::PassResult;
using MueLuAMGe::solveToTolerance;

}  // namespace MueLuAMGe::Cli
