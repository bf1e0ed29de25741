#pragma once

// The iterations of the Krylov methods, on a system that is already scaled.

#include "MueLuAMGe/Solve.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe {

struct LoadBlock;

struct KrylovControl {
  std::function<void()> onCycle = {};  ///< called whenever the preconditioner is applied
  /// Is asked after each iteration.
  std::function<bool(const PassResult& soFar, const SolveLimits& aim)> givesUp = {};
  int gmresLength = 0;  ///< if given, GMRES does not restart, and ends after so many iterations
};

/// One pass of a method on A x = b, from x = 0.
struct KrylovRun {
  /// Books an iteration with its estimate of |b - Ax| / |b|, and says whether to go on.
  bool record(double share) {
    constexpr double kDivergence = 1e12;
    done.history.push_back(share);
    ++done.iterations;
    done.gaveUp = control.givesUp && control.givesUp(done, aim);
    return goesOn = share > aim.tolerance && !done.gaveUp && done.iterations < aim.maxIterations &&
                    share < kDivergence;
  }

  const Operator& matrix;
  const Operator& cycle;
  const OneColumn& b;
  OneColumn& x;
  const Aim& aim;
  const KrylovControl& control;
  PassResult done = {};
  bool goesOn = true;
};

/// `cycleVaries` if the preconditioner is not linear, as a K-cycle is not.
void runMethod(KrylovMethod method, bool cycleVaries, KrylovRun& run);

void runNormalCg(KrylovRun& run, OneColumn weights);

/// Belos' pseudo-block CG, from x = 0.
std::vector<PassResult> runCgOnColumns(const Operator& matrix, const Operator& preconditioner,
                                       const LoadBlock& b, LoadBlock& x, const SolveLimits& stop,
                                       const KrylovControl& control);

}  // namespace MueLuAMGe
