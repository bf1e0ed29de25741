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
  const auto* multigrid = dynamic_cast<const MueLuOperator*>(&preconditioner);
  const bool isSymmetric = multigrid != nullptr && !multigrid->GetHierarchy().is_null()
                               ? report(*multigrid).isSymmetric
                               : rows.isSymmetric();
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  SolveResult result;
  result.method =
      options.method == KrylovMethod::automatic && ours != nullptr && ours->allowsIndefinite()
          ? KrylovMethod::gmres
          : chooseMethod(options.method, isSymmetric, isKCycle(preconditioner), options.names);
  Pass pass = belosPass(result.method, matrix, preconditioner, {options.onIteration});
  const SolveLimits limits{options.tolerance, options.maxIterations};
  std::shared_ptr<const FreeMotions> motions = FreeMotions::find(rows, preconditioner, pass);
  bool mayChange =
      options.method == KrylovMethod::automatic && result.method != KrylovMethod::gmres;
  const bool goesTogether = result.method == KrylovMethod::cg &&
                            b.getNumVectors() >= kFewestTogether && !motions && ours != nullptr &&
                            ours->takesColumnsTogether();
  std::optional<Refinement> broken;  // by CG, where GMRES did no better
  // Rounded entries leave a floating body slightly indefinite, which GMRES does not mind.
  const auto changeToGmres = [&](Refinement& column) {
    broken.emplace(column);
    const Pass gmres =
        belosPass(KrylovMethod::gmres, matrix, preconditioner, {options.onIteration});
    auto found = FreeMotions::find(rows, preconditioner, gmres, true);
    if (!found && !column.hasBrokenDownOnRounding()) return;
    motions = std::move(found);  // those that CG has found may be as broken as it is
    column.improve(pass = gmres, limits.maxIterations, motions);
    if (!column.isSolved()) return;
    result.method = KrylovMethod::gmres;
    broken.reset();
  };
  ColumnWork work;
  work.improve = [&](std::deque<Refinement>& group) {
    const std::vector<Pass> passes = startTogether(group, matrix, preconditioner, options, pass);
    for (std::size_t k = 0; k < group.size(); ++k) {
      group[k].improve(passes[k], limits.maxIterations, motions);
      if (group[k].breakdown() != Breakdown::none && !group[k].isSolved() &&
          std::exchange(mayChange, false))
        changeToGmres(group[k]);
    }
  };
  work.explain = [&](const Refinement& column) {
    return explainFailure(rows, preconditioner, result.method, broken ? *broken : column, options);
  };
  work.preconditioner = [&]() -> const Operator& { return preconditioner; };
  work.groupSize = goesTogether ? kWide : 1;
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
  const ColumnWork work{
      [&](std::deque<Refinement>& one) { one[0].improve(pass, limits.maxIterations); },
      [&](const Refinement& column) {
        return explainOutcome(rows, column, {limits.tolerance, limits.maxIterations});
      }};
  refineColumns(rows, b, x, limits, work, result);
  addWarnings(nullptr, result);
  return result;
}

}  // namespace MueLuAMGe
