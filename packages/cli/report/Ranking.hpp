#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "cli/report/Outcome.hpp"

namespace MueLuAMGe::Cli {

/// One method's run in `amge compare`.
struct Trial {
  std::string method;
  Outcome outcome;
  std::string refusal;  ///< why the method does not apply; the outcome is then void

  bool converged() const { return refusal.empty() && outcome.overall().converged; }
};

/// Those that converged by their total time, then the others by their residual, then the refusals.
void rank(std::vector<Trial>& trials);

void printRanking(const std::vector<Trial>& trials, std::ostream& out);

/// Writes the plot and the JSON list, if the options ask for them. Not collective.
void writeRanking(const std::vector<Trial>& trials, const Options& options);

}  // namespace MueLuAMGe::Cli
