#pragma once

#include <functional>
#include <optional>

#include "MueLuAMGe/SolveResult.hpp"
#include "cycle/Columns.hpp"

namespace MueLuAMGe {

class FreeMotions;

/// What a pass is asked for. A solver that cannot heed the two pointers may ignore them.
struct Aim : SolveLimits {
  const OneColumn* weights = nullptr;    ///< of the rows, in the norm of the tolerance
  const FreeMotions* motions = nullptr;  ///< to be kept out of the iteration
};

struct PassResult {
  int iterations = 0;
  Breakdown breakdown = Breakdown::none;
  std::vector<double> history{};  ///< estimates of |b - Ax| / |b| after each iteration
  bool gaveUp = false;
  /// Where CG has broken down, the direction or preconditioned residual whose product was negative.
  std::optional<OneColumn> culprit = std::nullopt;
};

/// One run of a solver on A x = b. It gets x = 0, and its own word on convergence is not asked.
using Pass = std::function<PassResult(const OneColumn& b, OneColumn& x, const Aim&)>;

}  // namespace MueLuAMGe
