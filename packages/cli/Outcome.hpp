#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/SolveResult.hpp"
#include "cli/Memory.hpp"
#include "cli/Options.hpp"

namespace MueLuAMGe::Cli {

/// Why a Krylov recurrence could not go on.
enum class Breakdown { kNone, kIndefiniteMatrix, kIndefinitePreconditioner, kNotANumber };

/// How the solve of one right-hand side ended.
struct Convergence {
  bool converged = false;
  int iterations = 0;
  double residual = 1;           ///< |b - Ax| / |b|, recomputed
  bool atRoundingFloor = false;  ///< converged, though rounding keeps the residual above tol
  Breakdown breakdown = Breakdown::kNone;
  std::vector<double> history{};  ///< the iteration's estimates of the residual, from the start
};

/// All that a run found out.
struct Outcome {
  Report report;
  std::vector<Convergence> columns;
  std::vector<Attempt> attempts;  ///< of the strategy for indefinite systems
  std::optional<Krylov> krylov;   ///< the last that it ran, unless the user chose one
  std::optional<double> convergenceFactor;
  std::string failure;  ///< why the solve did not converge
  int ranks = 1;
  double setupSeconds = 0;
  double solveSeconds = 0;
  MemoryUse memory;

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
