#pragma once

#include "cli/Outcome.hpp"
#include "elements/parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
class Strategy;
}

namespace MueLuAMGe::Cli {

/// Solves for all loads by the strategy for indefinite systems, with its own iterations unless the
/// user has chosen one. Collective.
MultiVector solveByStrategy(const LinearSystem& system, Strategy& strategy, const Options& options,
                            const Communicator& comm, std::ostream& out, Outcome& outcome);

}  // namespace MueLuAMGe::Cli
