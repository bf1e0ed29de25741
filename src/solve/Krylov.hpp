#pragma once

#include "solve/Refinement.hpp"

namespace MueLuAMGe {

/// The method that `wanted` stands for. Throws InputError if it needs a symmetry that is not there.
KrylovMethod chooseMethod(KrylovMethod wanted, bool isSymmetric, bool isKCycle);

/// As in messages and on the command line.
std::string nameOf(KrylovMethod method);

/// A preconditioned iteration by a method other than `automatic`. The operators must outlive it. It
/// calls `onCycle`, if given, each time it applies the preconditioner.
Pass belosPass(KrylovMethod method, const Operator& matrix, const Operator& preconditioner,
               const std::function<void()>& onCycle = {});

}  // namespace MueLuAMGe
