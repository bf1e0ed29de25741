#pragma once

#include <functional>

#include "MueLuAMGe/Types.hpp"
#include "cli/Outcome.hpp"

namespace MueLuAMGe::Cli {

using Vector = Tpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

struct PassResult {
  int iterations = 0;
  Breakdown breakdown = Breakdown::kNone;
  std::vector<double> history{};  ///< estimates of |b - Ax| / |b| after each iteration; on rank 0
};

/// One run of a solver on A x = b. It gets x = 0, and its own word on convergence is not asked.
using Pass = std::function<PassResult(const Vector& b, Vector& x, const StoppingRule&)>;

/// Solves A x = b and judges the result by its true residual. Where that is too large although
/// the solver stopped, runs the solver on the residual for as long as this helps, unless rounding
/// in A x alone explains the residual and it is within 100 times the tolerance.
Convergence solveToTolerance(const CrsMatrix& matrix, const Vector& b, Vector& x, const Pass& pass,
                             const StoppingRule& stop);

/// |A| |x|, entry by entry: machine epsilon times this is the rounding error of A x.
Vector absoluteProduct(const CrsMatrix& matrix, const Vector& x);

}  // namespace MueLuAMGe::Cli
