#include "MueLuAMGe/Solve.hpp"

#include "MueLuAMGe/KCycle.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "solve/Diagnosis.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {

SolveResult solve(const CrsMatrix& matrix, const Operator& preconditioner, const MultiVector& b,
                  MultiVector& x, const SolveOptions& options) {
  const RowScales rows(matrix);
  if (!preconditioner.getDomainMap()->isSameAs(*matrix.getRowMap()))
    throw InputError("the preconditioner is not on the row map of the matrix; create a new one");
  const auto* multigrid = dynamic_cast<const Preconditioner*>(&preconditioner);
  const bool isSymmetric = multigrid != nullptr && !multigrid->GetHierarchy().is_null()
                               ? report(*multigrid).isSymmetric
                               : rows.isSymmetric();
  SolveResult result;
  result.method = chooseMethod(options.method, isSymmetric, isKCycle(preconditioner));
  const Pass pass = belosPass(result.method, matrix, preconditioner, options.onIteration);
  const SolveLimits limits{options.tolerance, options.maxIterations};
  PassesTogether together;
  const auto improve = [&](Refinement& column) {
    column.improve(together.passOf(column, pass), limits.maxIterations);
    if (!column.converged() && result.failure.empty())
      result.failure = explainFailure(rows, preconditioner, result.method, limits, column);
  };
  std::function<void(const std::deque<Refinement>&)> prepare;
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  if (result.method == KrylovMethod::cg && b.getNumVectors() >= kFewestTogether &&
      ours != nullptr && ours->takesColumnsTogether()) {
    prepare = [&](const std::deque<Refinement>& columns) {
      together.run(columns, matrix, preconditioner, limits.maxIterations, options.onIteration);
    };
  }
  refineColumns(rows, b, x, limits, improve, result, prepare);
  return result;
}

SolveResult solve(const CrsMatrix& matrix, const OwnSolver& solver, const MultiVector& b,
                  MultiVector& x, SolveLimits limits) {
  const Pass pass = [&](const OneColumn& load, OneColumn& y, const SolveLimits& aim) {
    return PassResult{solver(load, y, aim)};
  };
  SolveResult result;
  const auto improve = [&](Refinement& column) {
    column.improve(pass, limits.maxIterations);
    if (!column.converged() && result.failure.empty())
      result.failure = explainStall(column, limits.maxIterations);
  };
  refineColumns(RowScales(matrix), b, x, limits, improve, result);
  return result;
}

}  // namespace MueLuAMGe
