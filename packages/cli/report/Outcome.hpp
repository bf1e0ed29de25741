#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/SolveResult.hpp"
#include "cli/arguments/Options.hpp"
#include "cli/process/Memory.hpp"
#include "cli/process/Profile.hpp"

namespace MueLuAMGe::Cli {

using Json = nlohmann::ordered_json;

/// All that a run found out.
struct Outcome {
  Report report;
  SolveResult result;
  std::optional<double> convergenceFactor;
  std::vector<std::string> notes;  ///< on the input
  int ranks = 1;
  double setupSeconds = 0;
  double solveSeconds = 0;
  MemoryUse memory;
  std::vector<Phase> setupPhases;  ///< with --profile
  std::vector<Phase> solvePhases;
};

/// The table of levels, the complexities and the set-up's warnings.
void printSetup(const Outcome& outcome, std::ostream& out);
void printSolve(const Outcome& outcome, const Options& options, std::ostream& out);
Json toJson(const Outcome& outcome, const Options& options);

/// A number with three significant digits, for messages.
std::string brief(double value);

}  // namespace MueLuAMGe::Cli
