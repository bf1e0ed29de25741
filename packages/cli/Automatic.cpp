#include "cli/Automatic.hpp"

#include "MueLuAMGe/Error.hpp"
#include "cli/Krylov.hpp"
#include "cli/Progress.hpp"
#include "solve/Strategy.hpp"

namespace MueLuAMGe::Cli {
namespace {

void refuseBreakdown(Breakdown breakdown, Krylov krylov) {
  if (breakdown == Breakdown::kNone || breakdown == Breakdown::kNotANumber) return;
  throw InputError(krylovName(krylov) +
                   " broke down: it needs a positive definite preconditioner, which an indefinite "
                   "matrix does not get; leave --krylov out, or try --krylov gmres or tfqmr");
}

Strategy::Request requestFor(const CrsMatrix& matrix, const Options& options, Progress& progress,
                             std::vector<double>& history) {
  Strategy::Request request{options.stop.tolerance, options.stop.maxIterations};
  request.onResidual = [&](double estimate) {
    progress.countCycle();
    history.push_back(estimate);
  };
  if (!options.krylovGiven) return request;
  request.krylov = [&](const Operator& cycle, const MultiVector& b, MultiVector& x,
                       double tolerance, int maxIterations) {
    const Pass pass = krylovPass(options.krylov, matrix, cycle, [&] { progress.countCycle(); });
    const PassResult done = pass(Vector(b, 0), *x.getVectorNonConst(0), {tolerance, maxIterations});
    refuseBreakdown(done.breakdown, options.krylov);
    for (const double share : done.history)
      history.push_back(share * std::min(1.0, options.stop.tolerance / tolerance));
    return done.iterations;
  };
  return request;
}

}  // namespace

MultiVector solveByStrategy(const LinearSystem& system, Strategy& strategy, const Options& options,
                            const Communicator& comm, std::ostream& out, Outcome& outcome) {
  Progress progress("solving", comm, out);
  const CrsMatrix& matrix = *system.matrix;
  MultiVector solution(matrix.getRowMap(), system.rhs->getNumVectors());
  Vector x(matrix.getRowMap());
  for (std::size_t j = 0; j < solution.getNumVectors(); ++j) {
    SolveResult result;
    // The strategy makes its own further passes, so the judge gets only this one.
    const Pass once = [&](const Vector& b, Vector& y, const StoppingRule& /*stop*/) {
      PassResult done;
      if (!result.attempts.empty()) return done;
      result = strategy.solve(b, y, requestFor(matrix, options, progress, done.history));
      done.iterations = result.iterations;
      return done;
    };
    const Vector b(*system.rhs->getVector(j), Teuchos::Copy);
    outcome.columns.push_back(solveToTolerance(matrix, b, x, once, options.stop));
    solution.getVectorNonConst(j)->assign(x);
    if (!outcome.columns.back().converged && outcome.failure.empty())
      outcome.failure = result.attempts.empty() ? "no iteration was allowed; raise --max-iterations"
                                                : result.failure;
    outcome.attempts.insert(outcome.attempts.end(), result.attempts.begin(), result.attempts.end());
  }
  double laterSetups = 0;
  for (std::size_t k = 1; k < outcome.attempts.size(); ++k)
    laterSetups += outcome.attempts[k].setupSeconds;
  outcome.setupSeconds += laterSetups;
  outcome.solveSeconds = progress.seconds() - laterSetups;
  const std::vector<std::string> told = std::exchange(outcome.report, strategy.levels()).warnings;
  for (const std::string& warning : outcome.report.warnings) {
    if (std::count(told.begin(), told.end(), warning) == 0) out << "Warning:  " << warning << '\n';
  }
  if (!options.krylovGiven) outcome.krylov = strategy.isNormal() ? Krylov::kCg : Krylov::kGmres;
  return solution;
}

}  // namespace MueLuAMGe::Cli
