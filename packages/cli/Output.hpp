#pragma once

#include "cli/Outcome.hpp"
#include "io/DenseTable.hpp"

namespace MueLuAMGe::Cli {

/// Refuses, before any long work, outputs that cannot be written or would replace an input.
/// Collective.
void checkOutputs(const Options& options, const Communicator& comm);

/// Writes the files that the options name. Rank 0 holds the solution. Collective.
void writeOutputs(const Options& options, const Outcome& outcome, const DenseTable& solution,
                  const Communicator& comm);

}  // namespace MueLuAMGe::Cli
