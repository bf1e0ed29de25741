#pragma once

// Why a solve failed, and what to do. All calls are collective.

#include "MueLuAMGe/Solve.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe {

/// From what the refinement itself has seen: a singular matrix, or iterations that ran out or
/// stopped helping.
Diagnosis explainOutcome(const RowScales& rows, const Refinement& failed,
                         const SolveOptions& options);

/// Looks with `search` for free motions that the solve did not know of. Has no cause unless the
/// load works on one, or `brokenMethod` is given and there is one.
Diagnosis blameFreeMotions(const RowScales& rows, const Operator& preconditioner,
                           const Pass& search, const Refinement& failed,
                           const SolveOptions& options,
                           std::optional<KrylovMethod> brokenMethod = std::nullopt);

/// Both of those, and what else may keep a method for definite systems from converging.
Diagnosis explainFailure(const RowScales& rows, const Operator& preconditioner, KrylovMethod method,
                         const Refinement& failed, const SolveOptions& options);

/// Says what makes a success less than plain. The motions may be null.
void addWarnings(const FreeMotions* motions, SolveResult& result);

}  // namespace MueLuAMGe
