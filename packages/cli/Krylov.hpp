#pragma once

#include "cli/Residual.hpp"

namespace MueLuAMGe::Cli {

/// A preconditioned iteration. The operators must outlive it. It calls `onCycle`, if given, each
/// time it applies the preconditioner.
Pass krylovPass(Krylov krylov, const Operator& matrix, const Operator& preconditioner,
                const std::function<void()>& onCycle = {});

}  // namespace MueLuAMGe::Cli
