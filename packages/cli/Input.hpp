#pragma once

#include "cli/Options.hpp"
#include "elements/Communicator.hpp"
#include "elements/Problem.hpp"

namespace MueLuAMGe::Cli {

/// This rank's share of the problem that the options name. Collective.
Problem loadProblem(const Options& options, const Communicator& comm);

}  // namespace MueLuAMGe::Cli
