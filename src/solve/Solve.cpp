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
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  SolveResult result;
  result.method =
      options.method == KrylovMethod::automatic && ours != nullptr && ours->allowsIndefinite()
          ? KrylovMethod::gmres
          : chooseMethod(options.method, isSymmetric, isKCycle(preconditioner), options.names);
  Pass pass = belosPass(result.method, matrix, preconditioner, options.onIteration);
  const SolveLimits limits{options.tolerance, options.maxIterations};
  std::shared_ptr<const FreeMotions> motions = FreeMotions::find(rows, preconditioner, pass);
  bool mayChange =
      options.method == KrylovMethod::automatic && result.method != KrylovMethod::gmres;
  PassesTogether together;
  ColumnWork work;
  work.improve = [&](Refinement& column) {
    column.improve(together.passOf(column, pass), limits.maxIterations, motions);
    // Rounded entries leave a floating body slightly indefinite, which GMRES does not mind.
    std::optional<Refinement> broken;
    if (column.breakdown() != Breakdown::none && !column.isSolved() &&
        std::exchange(mayChange, false)) {
      broken.emplace(column);
      const Pass gmres =
          belosPass(KrylovMethod::gmres, matrix, preconditioner, options.onIteration);
      if (auto found = FreeMotions::find(rows, preconditioner, gmres, true))
        column.improve(pass = gmres, limits.maxIterations, motions = std::move(found));
      if (column.isSolved()) result.method = KrylovMethod::gmres;
    }
    if (column.converged() || result.cause != Failure::none) return;
    const Diagnosis found = explainFailure(rows, preconditioner, result.method, options,
                                           broken && !column.isSolved() ? *broken : column);
    result.cause = found.cause;
    result.failure = found.text;
  };
  work.preconditioner = [&]() -> const Operator& { return preconditioner; };
  if (result.method == KrylovMethod::cg && b.getNumVectors() >= kFewestTogether && !motions &&
      ours != nullptr && ours->takesColumnsTogether()) {
    work.prepare = [&](const std::deque<Refinement>& columns) {
      together.run(columns, matrix, preconditioner, limits.maxIterations, options.onIteration);
    };
  }
  refineColumns(rows, b, x, limits, work, result);
  addWarnings(motions.get(), result);
  return result;
}

SolveResult solve(const CrsMatrix& matrix, const OwnSolver& solver, const MultiVector& b,
                  MultiVector& x, SolveLimits limits) {
  const Pass pass = [&](const OneColumn& load, OneColumn& y, const SolveLimits& aim) {
    return PassResult{solver(load, y, aim)};
  };
  const RowScales rows(matrix);
  SolveResult result;
  const auto improve = [&](Refinement& column) {
    column.improve(pass, limits.maxIterations);
    if (column.converged() || result.cause != Failure::none) return;
    const Diagnosis found = column.isSingular()
                                ? explainSingular(rows, column)
                                : explainStall(column, {limits.tolerance, limits.maxIterations});
    result.cause = found.cause;
    result.failure = found.text;
  };
  refineColumns(rows, b, x, limits, {improve}, result);
  addWarnings(nullptr, result);
  return result;
}

}  // namespace MueLuAMGe
