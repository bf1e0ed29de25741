#pragma once

// Iterations that a caller watches, and ends when it has seen enough. Each starts from x = 0, and
// is collective.

#include <functional>

#include "cycle/Columns.hpp"

namespace MueLuAMGe {

/// Gets the estimate of |b - Ax| / |b| after each iteration, and says whether to go on.
using Watcher = std::function<bool(double residual)>;

/// One run of Belos' GMRES, of at most `length` iterations.
void runGmres(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
              MultiVector& x, int length, const Watcher& goOn, bool isFlexible = false);

/// Belos' TFQMR. Its estimate is an upper bound.
void runTfqmr(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
              MultiVector& x, const Watcher& goOn);

/// MINRES. It ends early and returns false unless the preconditioner is positive definite. Belos'
/// MINRES knows the residual only in the preconditioner's norm.
bool runMinres(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
               MultiVector& x, const Watcher& goOn);

/// CG on K W K x = K W b, for the diagonal W = `weights`. The preconditioner is B K W, with B
/// positive definite. Belos' CG would need B alone, and would not know the residual of K x = b.
void runNormalCg(const Operator& matrix, const Operator& preconditioner, const MultiVector& weights,
                 const MultiVector& b, MultiVector& x, const Watcher& goOn);

}  // namespace MueLuAMGe
