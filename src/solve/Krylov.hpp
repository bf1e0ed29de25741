#pragma once

// The Krylov methods as passes. The operators must outlive a pass.

#include "MueLuAMGe/Solve.hpp"
#include "solve/Iterations.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe {

/// The method that `wanted` stands for. Throws InputError if it needs a symmetry that is not there.
KrylovMethod chooseMethod(KrylovMethod wanted, bool isSymmetric, bool isKCycle,
                          const SettingNames& names = {});

/// As in messages and on the command line.
std::string nameOf(KrylovMethod method);

/// By any method but `automatic`.
Pass belosPass(KrylovMethod method, const Operator& matrix, const Operator& preconditioner,
               const KrylovControl& control = {});

/// CG on K W K x = K W b, for the diagonal W = `weights`. The preconditioner is B K W, with B
/// positive definite. Belos' CG would need B alone, and would not know the residual of K x = b.
Pass normalCgPass(const Operator& matrix, const Operator& preconditioner, const OneColumn& weights,
                  const KrylovControl& control);

/// For each column, a pass that is `later` but for its first run. Those runs are made here, all at
/// once by Belos' pseudo-block CG, so that each iteration reads the matrices once for all. Columns
/// that are few, or on which CG breaks down, get only `later`, which must outlive the passes.
std::vector<Pass> startTogether(const std::deque<Refinement>& columns, const CrsMatrix& matrix,
                                const Operator& preconditioner, int maxIterations,
                                const KrylovControl& control, const Pass& later);

}  // namespace MueLuAMGe
