#pragma once

// Why a solve failed, and what to do. All calls are collective.

#include "solve/Refinement.hpp"

namespace MueLuAMGe {

/// A vector that `qualifies`, among the iterate and the null vectors that `pass` can find.
std::optional<OneColumn> findNullVector(const RowScales& rows, const Operator& preconditioner,
                                        const Pass& pass, SolveLimits limits,
                                        const Refinement& failed,
                                        const std::function<bool(const OneColumn&)>& qualifies);

/// Names the connected part of the matrix on which the load works most against the null vector z.
std::string explainInconsistency(const RowScales& rows, const OneColumn& b, const OneColumn& z);

/// For a refinement that isSingular().
std::string explainSingular(const RowScales& rows, const Refinement& failed);

/// Such as "the residual is 0.1 after 20 iterations".
std::string describeProgress(const Refinement& failed);

/// What to do where the iterations ran out or stopped helping.
std::string explainStall(const Refinement& failed, int maxIterations);

std::string explainFailure(const RowScales& rows, const Operator& preconditioner,
                           KrylovMethod method, SolveLimits limits, const Refinement& failed);

/// Says what makes a success less than plain. The motions may be null.
void addWarnings(const FreeMotions* motions, SolveResult& result);

}  // namespace MueLuAMGe
