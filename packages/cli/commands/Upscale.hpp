#pragma once

#include <ostream>

#include "cli/arguments/Options.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe::Cli {

/// Runs `amge upscale`. Returns why a system was not solved, or nothing. Collective.
std::string upscale(const Options& options, const Communicator& comm, std::ostream& out);

}  // namespace MueLuAMGe::Cli
