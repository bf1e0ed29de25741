#pragma once

#include "cli/Outcome.hpp"

namespace MueLuAMGe::Cli {

/// Runs `amge solve`, and writes the files that the options ask for. Collective.
Outcome solve(const Options& options, const Communicator& comm, std::ostream& out);

}  // namespace MueLuAMGe::Cli
