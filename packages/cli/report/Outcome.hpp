#pragma once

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

/// All that a run found out.
struct Outcome {
  Report report;
  std::vector<Convergence> columns;
  std::vector<Attempt> attempts;           ///< of the method for indefinite systems
  KrylovMethod krylov = KrylovMethod::cg;  ///< the last that ran
  std::optional<double> convergenceFactor;
  std::vector<std::string> notes;  ///< on the input
  std::string failure;             ///< why the solve did not converge
  std::vector<std::string> solveWarnings;
  int freeMotions = 0;
  int ranks = 1;
  double setupSeconds = 0;
  double solveSeconds = 0;
  MemoryUse memory;
  std::vector<Phase> setupPhases;  ///< with --profile
  std::vector<Phase> solvePhases;

  /// The worst of each figure over the right-hand sides.
  Convergence overall() const;
};

/// The table of levels, the complexities and the set-up's warnings.
void printSetup(const Outcome& outcome, std::ostream& out);
void printSolve(const Outcome& outcome, const Options& options, std::ostream& out);
void writeJson(const Outcome& outcome, const Options& options, std::ostream& out);

/// A number with three significant digits, for messages.
std::string brief(double value);

}  // namespace MueLuAMGe::Cli
