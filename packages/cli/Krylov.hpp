#pragma once

#include "cli/Residual.hpp"

namespace MueLuAMGe::Cli {

/// The solver that the options name, or else its flexible counterpart if the preconditioner is a
/// K-cycle. GMRES is flexible wherever it needs to be.
Krylov krylovFor(const Operator& preconditioner, const Options& options);

/// A preconditioned iteration. The operators must outlive it. It calls `onCycle`, if given, each
/// time it applies the preconditioner.
Pass krylovPass(Krylov krylov, const Operator& matrix, const Operator& preconditioner,
                const std::function<void()>& onCycle = {});

}  // namespace MueLuAMGe::Cli
