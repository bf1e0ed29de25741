#pragma once

// Why a solve failed, and what to do. All calls are collective.

#include "MueLuAMGe/Solve.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe {

struct Diagnosis {
  Failure cause = Failure::none;
  std::string text;
};

/// A vector that `qualifies`, among the iterate and the null vectors that `pass` can find.
std::optional<OneColumn> findNullVector(const RowScales& rows, const Operator& preconditioner,
                                        const Pass& pass, SolveLimits limits,
                                        const Refinement& failed,
                                        const std::function<bool(const OneColumn&)>& qualifies);

/// Names the connected part of the matrix on which the load works most against the null vector z.
Diagnosis explainInconsistency(const RowScales& rows, const OneColumn& b, const OneColumn& z);

/// For a refinement that isSingular().
Diagnosis explainSingular(const RowScales& rows, const Refinement& failed);

/// Such as "the residual is 0.1 after 20 iterations".
std::string describeProgress(const Refinement& failed);

/// What to do where the iterations ran out or stopped helping.
Diagnosis explainStall(const Refinement& failed, const SolveOptions& options);

Diagnosis explainFailure(const RowScales& rows, const Operator& preconditioner, KrylovMethod method,
                         const SolveOptions& options, const Refinement& failed);

/// Says what makes a success less than plain. The motions may be null.
void addWarnings(const FreeMotions* motions, SolveResult& result);

}  // namespace MueLuAMGe
