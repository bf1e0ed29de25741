#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace MueLuAMGe {

/// When an iteration stops.
struct SolveLimits {
  double tolerance = 1e-8;   ///< on |b - Ax| / |b|, by the test that Solve.hpp describes
  int maxIterations = 1000;  ///< for each load
};

enum class KrylovMethod {
  automatic,  ///< CG, or GMRES unless symmetric and definite; their flexible forms for a K-cycle
  cg,
  flexibleCg,
  gmres,  ///< restarted every 100 iterations; flexible for a K-cycle
  minres,
  tfqmr,
  none  ///< the preconditioner alone, as a stationary iteration
};

/// Why a Krylov recurrence could not go on.
enum class Breakdown { none, indefiniteMatrix, indefinitePreconditioner, notANumber };

/// Why a solve did not converge.
enum class Failure {
  none,
  iterationLimit,
  stagnation,  ///< more iterations do not lower the residual
  singular,    ///< the load works on a motion that is free, or within rounding of that
  breakdown,   ///< the Krylov method does not suit the matrix or the preconditioner
  notANumber
};

/// How the solve of one load ended.
struct Convergence {
  bool converged = false;
  int iterations = 0;
  double residual = 1;           ///< |b - Ax| / |b|, recomputed
  bool atRoundingFloor = false;  ///< converged, though rounding keeps the residual above tolerance
  Breakdown breakdown = Breakdown::none;
  std::vector<double> history{};  ///< the iteration's estimates of the residual
  /// An estimate of the relative error of the solution, in the field or body where it is largest.
  double estimatedError = 1;
  /// What rounding of the matrix's entries alone may add to that, if it is nearly singular; else 0.
  double roundingError = 0;
  /// Motions that nothing holds, such as those of a floating body. The solution has none of them.
  int freeMotions = 0;
};

/// One set-up that an IndefiniteSolver tried.
struct Attempt {
  std::string strategy;  ///< "saddle", "source", "enriched", "normal" or "direct"
  std::int64_t coarseRows = 0;
  int iterations = 0;
  double residual = 1;  ///< |b - Ax| / |b| after it, without the rows that fix their unknown
  double setupSeconds = 0;
  double solveSeconds = 0;
  std::string refusal = {};  ///< why it could not be set up, if so
};

/// For several loads, the worst of each figure and the attempts of all.
struct SolveResult {
  bool converged = true;  ///< the recomputed residual passes the stopping test
  int iterations = 0;     ///< of all attempts together
  double residual = 0;    ///< |b - Ax| / |b|, recomputed
  std::vector<Attempt> attempts;
  std::string failure;  ///< why it did not converge, and what to do
  std::vector<Convergence> columns = {};
  KrylovMethod method = KrylovMethod::automatic;  ///< the last that ran, unless it was the caller's
  double estimatedError = 0;
  int freeMotions = 0;
  std::vector<std::string> warnings = {};  ///< where a solution is not unique, or has few digits
  Failure cause = Failure::none;  ///< of the first load that failed, which `failure` describes
  std::string rescue = {};  ///< "direct" or "schwarz", if the preconditioner was too weak by itself
};

}  // namespace MueLuAMGe
