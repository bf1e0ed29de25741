#pragma once

// From the command line's choice of iteration to the library's.

#include "MueLuAMGe/KCycle.hpp"
#include "cli/Residual.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe::Cli {

inline KrylovMethod methodOf(Krylov krylov) {
  auto method = KrylovMethod::cg;
  while (method != KrylovMethod::none && nameOf(method) != krylovName(krylov))
    method = static_cast<KrylovMethod>(static_cast<int>(method) + 1);
  return method;
}

/// For a symmetric matrix.
inline Krylov krylovFor(const Operator& preconditioner, const Options& options) {
  return options.krylovGiven || !isKCycle(preconditioner) ? options.krylov : Krylov::kFcg;
}

inline auto krylovPass(Krylov krylov, const Operator& matrix, const Operator& preconditioner) {
  return [pass = belosPass(methodOf(krylov), matrix, preconditioner)](const Vector& b, Vector& x,
                                                                      const auto& stop) {
    return pass(b, x, {{stop.tolerance, stop.maxIterations}});
  };
}

}  // namespace MueLuAMGe::Cli
