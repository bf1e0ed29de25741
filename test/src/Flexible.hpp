#pragma once

// Solves with flexible CG, for preconditioners that vary.

#include <BelosTpetraAdapter.hpp>

#include "../../examples/papers/RotatedAnisotropy.hpp"
#include "Model.hpp"
#include "MueLuAMGe/FlexibleCg.hpp"

namespace MueLuAMGe::Testing {

using BelosProblem = Belos::LinearProblem<Scalar, MultiVector, Operator>;
using FlexibleCg = FlexibleCgSolMgr<Scalar, MultiVector, Operator>;
using Settings = std::vector<std::pair<std::string, std::string>>;

inline RCP<BelosProblem> problemOf(const LinearSystem& system, const Operator& preconditioner) {
  const auto x = Teuchos::rcp(new MultiVector(system.rhs->getMap(), system.rhs->getNumVectors()));
  const auto problem = Teuchos::rcp(new BelosProblem(system.matrix, x, system.rhs));
  problem->setLeftPrec(Teuchos::rcpFromRef(preconditioner));
  problem->setProblem();
  return problem;
}

/// As iterationsOf(), with flexible CG.
inline int flexibleIterations(const LinearSystem& system, const Operator& preconditioner) {
  const auto problem = problemOf(system, preconditioner);
  FlexibleCg solver(problem, Teuchos::null);
  solver.solve();
  const double residual = relativeDistance(times(*system.matrix, *problem->getLHS()), *system.rhs);
  return residual <= 1e-6 ? solver.getNumIters() : kNotSolved;
}

inline RCP<Preconditioner> setUp(const LinearSystem& system, const ParameterList& list) {
  return createPreconditioner(system.matrix, system.elements, list);
}

inline int flexibleIterations(const LinearSystem& system, const ParameterList& list) {
  return flexibleIterations(system, *setUp(system, list));
}

/// A preset with a coarsest level small enough for a small system to have several.
inline ParameterList preset(const std::string& name, const Settings& settings = {}) {
  ParameterList list = methodParameters(name);
  setOption(list, "coarse: max size", "60");
  for (const auto& [option, value] : settings) setOption(list, option, value);
  return list;
}

inline ParameterList aligned(const Settings& settings = {}) {
  return preset("aligned-aggregation", settings);
}

}  // namespace MueLuAMGe::Testing
