#pragma once

#include "Model.hpp"
#include "MueLuAMGe/Solve.hpp"

namespace MueLuAMGe::Testing {

/// Of the finest level; 0 if it has none of that name.
inline double figureOf(const Report& levels, const std::string& name) {
  const auto& figures = levels.levels.front().figures;
  return figures.count(name) > 0 ? figures.at(name) : 0;
}

/// Against a factorization.
inline double errorOf(const LinearSystem& system, const Operator& preconditioner,
                      SolveResult& result, const SolveOptions& options = {1e-10}) {
  MultiVector x(system.rhs->getMap(), system.rhs->getNumVectors());
  MultiVector exact(x, Teuchos::Copy);
  result = solve(*system.matrix, preconditioner, *system.rhs, x, options);
  solve(*system.matrix, *createPreconditioner(system.matrix, spectral({{"max levels", "1"}})),
        *system.rhs, exact, {1e-10});
  return relativeDistance(x, exact);
}

}  // namespace MueLuAMGe::Testing
