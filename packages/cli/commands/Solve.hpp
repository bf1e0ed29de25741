#pragma once

#include "cli/report/Outcome.hpp"
#include "cli/report/Ranking.hpp"

namespace MueLuAMGe::Cli {

/// Runs `amge solve`, and writes the files that the options ask for. `xml` is for --print-xml.
/// Collective.
Outcome solve(const Options& options, const Communicator& comm, std::ostream& out,
              std::ostream& xml);

/// Runs `amge compare` likewise, and returns the trials, best first.
std::vector<Trial> compare(const Options& options, const Communicator& comm, std::ostream& out);

}  // namespace MueLuAMGe::Cli
