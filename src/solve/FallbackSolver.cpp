#include "solve/FallbackSolver.hpp"

#include <algorithm>

#include "MueLuAMGe/Indefinite.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "elements/level/LevelImport.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "hierarchy/Dispersion.hpp"
#include "kernels/sparse/Vectors.hpp"
#include "solve/Diagnosis.hpp"
#include "solve/Krylov.hpp"
#include "solve/Rendezvous.hpp"
#include "solve/WatchedKrylov.hpp"

namespace MueLuAMGe {
namespace {

/// The set-up will refuse a matrix that has none to count.
RowProfile profileOf(const Teuchos::RCP<const CrsMatrix>& matrix) {
  if (matrix.is_null() || !matrix->isFillComplete() || matrix->getGlobalNumRows() == 0) return {};
  const SparseRows own = rowsOf(*matrix);
  std::vector<double> shares;
  for (int row = 0; row < own.rows.size(); ++row) {
    double sum = 0;
    double diagonal = 0;
    for (std::size_t k = own.starts[row]; k < own.starts[row + 1]; ++k) {
      sum += own.values[k];
      if (own.columnIds[own.columns[k]] == own.rows.ids[row]) diagonal += own.values[k];
    }
    if (diagonal != 0 && std::isfinite(sum / diagonal)) shares.push_back(sum / diagonal);
  }
  // Each rank's median is blind to the rows at supports and boundaries.
  const auto middle = shares.begin() + static_cast<std::ptrdiff_t>(shares.size() / 2);
  std::nth_element(shares.begin(), middle, shares.end());
  const double median = shares.empty() ? 0 : std::clamp(*middle, -1.0, 1.0);
  const auto rows = static_cast<double>(matrix->getGlobalNumRows());
  return {static_cast<double>(matrix->getGlobalNumEntries()) / rows,
          own.rows.comm.sum(median * own.rows.size()) / rows};
}

}  // namespace

FallbackSolver::FallbackSolver(Teuchos::RCP<const CrsMatrix> matrix, const Elements& elements,
                               const Teuchos::ParameterList& parameters)
    : matrix_(std::move(matrix)),
      elements_(elements),
      fallbacks_(fallbacksFor(parameters, profileOf(matrix_))) {
  setUp(0);
}

std::string FallbackSolver::name() const {
  return levels_.levels.size() == 1 ? "direct" : fallbacks_[current_].name;
}

bool FallbackSolver::canFallBack() const { return next_ < fallbacks_.size() && name() != "direct"; }

void FallbackSolver::setUp(std::size_t fallback) {
  const double start = MPI_Wtime();
  const auto made = createPreconditioner(matrix_, elements_, fallbacks_[fallback].parameters);
  correctDispersion(*matrix_, *made);
  levels_ = report(*made);
  preconditioner_ = made;
  current_ = fallback;
  unreportedSeconds_ = communicatorOf(*matrix_->getRowMap()).max(MPI_Wtime() - start);
}

/// If no further set-up can be made, the present one is given another try, without a limit.
bool FallbackSolver::fallBack(double residual, std::vector<Attempt>& attempts) {
  if (!canFallBack()) return false;
  while (next_ < fallbacks_.size()) {
    const std::string refusal =
        refusalOf(communicatorOf(*matrix_->getRowMap()).raw(), [&] { setUp(next_++); });
    if (refusal.empty()) break;
    attempts.push_back({fallbacks_[next_ - 1].name, 0, 0, residual, 0, 0, refusal});
  }
  return true;
}

/// The inverse of the weights by which the set-up scales the matrix.
const MultiVector& FallbackSolver::weights() {
  if (!weights_) {
    const auto system = importLevel(rowsOf(*matrix_), nullptr, {true, 1, nullptr, true}).system;
    weights_.emplace(matrix_->getRowMap(), 1);
    scatter(system->magnitudes, borrow(system->numbering.rowOfUnknown), 0,
            writeColumn(*weights_, 0).values);
    weights_->reciprocal(*weights_);
  }
  return *weights_;
}

void FallbackSolver::run(const MultiVector& b, MultiVector& x, int length, const Watcher& goOn) {
  constexpr int kLongestGmres = 200;
  if (name() == "normal") {
    runNormalCg(*matrix_, *preconditioner_, weights(), b, x, goOn);
  } else {
    runGmres(*matrix_, *preconditioner_, b, x, std::min(length, kLongestGmres), goOn);
  }
}

/// Improves the solution with the present set-up. Returns whether another might do better.
bool FallbackSolver::iterate(Refinement& column, const SolveOptions& options) {
  constexpr int kDirectIterations = 10;
  constexpr int kKeptForLater = 10;
  const Fallback& present = fallbacks_[current_];
  const int left = options.maxIterations - column.iterations();
  const bool mayGiveUp = canFallBack() && left > 2 * kKeptForLater;
  const int allowed = mayGiveUp ? std::min(present.maxIterations, left - kKeptForLater)
                                : (name() == "direct" ? std::min(left, kDirectIterations) : left);
  std::vector<double> estimates{column.residual()};
  const Pass watched = [&](const OneColumn& b, OneColumn& x, const SolveLimits& limits) {
    PassResult done;
    run(b, x, limits.maxIterations, [&](double share) {
      if (options.onIteration) options.onIteration();
      done.history.push_back(share);
      estimates.push_back(share * column.residual());
      done.gaveUp = mayGiveUp && share > limits.tolerance &&
                    static_cast<int>(estimates.size()) > present.minIterations &&
                    stagnates(estimates, limits.tolerance * column.residual(), allowed);
      return ++done.iterations < limits.maxIterations && share > limits.tolerance && !done.gaveUp;
    });
    return done;
  };
  column.improve(options.method == KrylovMethod::automatic
                     ? watched
                     : belosPass(options.method, *matrix_, *preconditioner_, options.onIteration),
                 column.iterations() + allowed, true);
  if (column.breakdown() != Breakdown::none && column.breakdown() != Breakdown::notANumber) {
    throw InputError(
        nameOf(options.method) +
        " broke down: it needs a positive definite preconditioner, which an indefinite "
        "matrix does not get; leave --krylov out, or try --krylov gmres or tfqmr");
  }
  const bool isRounding = estimates.back() <= options.tolerance &&
                          column.residual() <= kRoundingMargin * options.tolerance;
  return !column.converged() && !isRounding;
}

SolveResult FallbackSolver::solve(const MultiVector& b, MultiVector& x,
                                  const SolveOptions& options) {
  const Communicator comm = communicatorOf(*matrix_->getRowMap());
  const RowScales rows(*matrix_);
  SolveResult result;
  const auto improve = [&](Refinement& column) {
    for (bool goOn = !column.converged(); goOn;) {
      const double start = MPI_Wtime();
      const int before = column.iterations();
      const bool mightDoBetter = iterate(column, options);
      result.attempts.push_back({name(), levels_.levels.back().rows, column.iterations() - before,
                                 column.residual(), std::exchange(unreportedSeconds_, 0),
                                 comm.max(MPI_Wtime() - start)});
      goOn = mightDoBetter && column.iterations() < options.maxIterations &&
             fallBack(column.residual(), result.attempts);
    }
    if (column.converged() || !result.failure.empty()) return;
    result.failure = explain(rows, column, options);
    for (const Attempt& attempt : result.attempts) {
      if (!attempt.refusal.empty())
        result.failure += "; the step " + attempt.strategy + " was left out, as " + attempt.refusal;
    }
  };
  refineColumns(rows, b, x, {options.tolerance, options.maxIterations}, improve, result);
  const KrylovMethod own = name() == "normal" ? KrylovMethod::cg : KrylovMethod::gmres;
  result.method = options.method == KrylovMethod::automatic ? own : options.method;
  return result;
}

std::string FallbackSolver::explain(const RowScales& rows, const Refinement& failed,
                                    const SolveOptions& options) {
  constexpr double kNull = 1e-9;
  const bool nearlyThere = failed.residual() <= kRoundingMargin * options.tolerance;
  const std::string progress = describeProgress(failed);
  if (!nearlyThere && failed.iterations() > 0) {
    OneColumn inverse(matrix_->getRowMap());
    inverse.reciprocal(weights());
    // An indefinite matrix has vectors without energy that are not null, so this tests the image.
    const auto isNull = [&](const OneColumn& z) {
      const OneColumn image = applied(*matrix_, z);
      return image.dot(timesWeights(weights(), image)) <
             kNull * kNull * z.dot(timesWeights(inverse, z));
    };
    const Pass search = [&](const OneColumn& b, OneColumn& x, const SolveLimits& limits) {
      PassResult done;
      run(b, x, limits.maxIterations, [&](double share) {
        return share > limits.tolerance && ++done.iterations < limits.maxIterations;
      });
      return done;
    };
    const auto z =
        findNullVector(rows, *preconditioner_, search, {kNull * kNull, 100}, failed, isNull);
    if (z || (name() == "direct" && levels_.levels[0].figures.count("null pivots") > 0)) {
      return "the matrix is singular, or within rounding of it, and the load is inconsistent" +
             (z ? " on " + nameFloatingPart(*matrix_, failed.load(), *z) : "") + ": " + progress +
             "; fix some unknowns, move the frequency off the resonance, or balance the load";
    }
  }
  const std::string other =
      fallbacks_.size() == 1 && name() != "direct" ? "; or set \"system: equations\" to auto" : "";
  if (failed.iterations() >= options.maxIterations)
    return progress + "; allow more: raise the limit on iterations" + other;
  if (nearlyThere || name() == "direct")
    return progress + ", and rounding keeps it there; raise the tolerance" + other;
  return progress + ", and stagnates" + other;
}

IndefiniteSolver::IndefiniteSolver(const Teuchos::RCP<const CrsMatrix>& matrix,
                                   const Elements& elements,
                                   const Teuchos::ParameterList& parameters)
    : solver_(std::make_shared<FallbackSolver>(matrix, elements, parameters)) {}

IndefiniteSolver::IndefiniteSolver(const Teuchos::RCP<const CrsMatrix>& matrix, Elements&& elements,
                                   const Teuchos::ParameterList& parameters)
    : ownElements_(std::make_shared<Elements>(std::move(elements))),
      solver_(std::make_shared<FallbackSolver>(matrix, *ownElements_, parameters)) {}

SolveResult IndefiniteSolver::solve(const MultiVector& b, MultiVector& x, double tolerance,
                                    int maxIterations) {
  return solver_->solve(b, x, {tolerance, maxIterations});
}

Report IndefiniteSolver::report() const { return solver_->levels(); }

}  // namespace MueLuAMGe
