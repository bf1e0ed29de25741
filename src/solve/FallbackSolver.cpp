#include "solve/FallbackSolver.hpp"

#include <algorithm>

#include "MueLuAMGe/Indefinite.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "elements/level/LevelImport.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "hierarchy/Dispersion.hpp"
#include "hierarchy/Setup.hpp"
#include "kernels/sparse/Vectors.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/Diagnosis.hpp"
#include "solve/Rendezvous.hpp"
#include "solve/SaddleCycle.hpp"

namespace MueLuAMGe {
namespace {

RowProfile profileOf(const Teuchos::RCP<const CrsMatrix>& matrix) {
  requireSquareMatrix(matrix);
  const SparseRows own = rowsOf(*matrix);
  std::vector<double> shares;
  std::vector<double> signs(2, 0.0);  // of the coupled rows: negative diagonal entries, and others
  for (int row = 0; row < own.rows.size(); ++row) {
    double sum = 0;
    double diagonal = 0;
    for (std::size_t k = own.starts[row]; k < own.starts[row + 1]; ++k) {
      sum += own.values[k];
      if (own.columnIds[own.columns[k]] == own.rows.ids[row]) diagonal += own.values[k];
    }
    if (sum != diagonal) signs[diagonal < 0 ? 0 : 1] += 1;
    if (diagonal != 0 && std::isfinite(sum / diagonal)) shares.push_back(sum / diagonal);
  }
  // Each rank's median is blind to the rows at supports and boundaries.
  const auto middle = shares.begin() + static_cast<std::ptrdiff_t>(shares.size() / 2);
  std::nth_element(shares.begin(), middle, shares.end());
  const double median = shares.empty() ? 0 : std::clamp(*middle, -1.0, 1.0);
  const auto rows = static_cast<double>(matrix->getGlobalNumRows());
  signs = own.rows.comm.sum(signs);
  return {static_cast<double>(matrix->getGlobalNumEntries()) / rows,
          own.rows.comm.sum(median * own.rows.size()) / rows,
          matrix->getGlobalNumRows(),
          signs[0] > 0 && signs[1] > 0 && signs[0] != signs[1],
          own.rows.comm.size(),
          hasSymmetricValues(own, summarizeRows(own))};
}

std::optional<AttemptBudget> budgetFor(const CrsMatrix& matrix, const Strategy& strategy) {
  if (!strategy.weighsCosts) return std::nullopt;
  const FactorCost direct = roughFactorCost(rowsOf(matrix), MatrixKind::indefinite);
  if (!(direct.megabytes <= strategy.megabytes)) return std::nullopt;
  return AttemptBudget(direct,
                       {static_cast<std::int64_t>(matrix.getGlobalNumRows()),
                        static_cast<std::int64_t>(matrix.getGlobalNumEntries()),
                        {}},
                       matrix.getComm()->getSize());
}

std::optional<SaddlePoint> saddlePointOf(const CrsMatrix& matrix, const Elements& elements) {
  const auto set = checkedElements(elements, communicatorOf(*matrix.getRowMap()));
  return findSaddlePoint(rowsOf(matrix), set ? &*set : nullptr);
}

/// Whoever asks for MINRES on a saddle point may get a direct solve, which it cannot refine.
bool runsOwnMethod(KrylovMethod wanted, Step step) {
  return wanted == KrylovMethod::automatic ||
         (wanted == KrylovMethod::minres && (step == Step::saddle || step == Step::direct));
}

FactorCost costOfCoarsestFactor(const Preconditioner& cycle) {
  const auto solver =
      Teuchos::rcp_dynamic_cast<SparseCoarseSolver>(coarsestSolverOf(*cycle.GetHierarchy()));
  FactorCost cost = solver.is_null() ? FactorCost{} : solver->solver().cost();
  const Communicator comm = communicatorOf(*cycle.getDomainMap());
  return {comm.max(cost.setup), comm.max(cost.solve), comm.max(cost.megabytes)};
}

}  // namespace

FallbackSolver::FallbackSolver(Teuchos::RCP<const CrsMatrix> matrix, const Elements& elements,
                               const Teuchos::ParameterList& parameters)
    : matrix_(std::move(matrix)), elements_(elements) {
  const double begun = MPI_Wtime();
  const RowProfile rows = profileOf(matrix_);
  const Strategy strategy = strategyFor(parameters, rows);
  isFixed_ = strategy.steps.size() <= 1;
  budget_ = budgetFor(*matrix_, strategy);
  if (!startOnSaddlePoint(strategy)) {
    fallbacks_ = strategy.steps;
    if (budget_ && budget_->affords(fallbacks_[0].forecast) &&
        std::abs(rows.sum) >= kUnresolvedWaves && resistsSmoothing(*matrix_)) {
      for (Fallback& step : fallbacks_) step.forecast.shareOfDirect = 1;
    }
    start();
  }
  unreportedSeconds_ = communicatorOf(*matrix_->getRowMap()).max(MPI_Wtime() - begun);
}

/// False if the system is none, or if its blocks turn out not to be definite.
bool FallbackSolver::startOnSaddlePoint(const Strategy& strategy) {
  constexpr int kUsualIterations = 80;
  if (!strategy.saddle) return false;
  saddle_ = saddlePointOf(*matrix_, elements_);
  const bool isDemanded = strategy.steps.empty();
  if (!saddle_ && isDemanded) {
    throw InputError(
        "the system is no saddle point, with one definite block and a smaller one that is zero or "
        "slightly of the other sign; set \"system: equations\" to auto");
  }
  if (!saddle_) return false;
  fallbacks_ = {*strategy.saddle};
  if (!isDemanded) fallbacks_.push_back(strategy.steps.back());
  const StepCost cost = costOfSaddlePoint(*saddle_);
  fallbacks_[0].forecast.seconds = cost.setup + kUsualIterations * cost.iteration;
  const std::string refusal =
      refusalOf(communicatorOf(*matrix_->getRowMap()).raw(), [&] { start(); });
  saddle_.reset();
  if (refusal.empty()) return true;
  if (isDemanded) throw InputError(refusal + "; set \"system: equations\" to auto");
  refused_.push_back({nameOf(Step::saddle), 0, 0, 1, 0, 0, refusal});
  return false;
}

/// A factor that was chosen for its cost may still not fit.
void FallbackSolver::start() {
  next_ = 0;
  if (const std::size_t chosen = nextWorthTrying(); chosen > 0 && trySetUp(chosen, 1, refused_))
    return;
  if (next_ > 0) budget_.reset();
  setUp(0);
}

std::size_t FallbackSolver::nextWorthTrying() const {
  std::size_t step = next_;
  while (budget_ && step + 1 < fallbacks_.size() && !budget_->affords(fallbacks_[step].forecast))
    ++step;
  return step;
}

Step FallbackSolver::step() const {
  return levels_.isDirect() ? Step::direct : fallbacks_[current_].step;
}

bool FallbackSolver::canFallBack() const {
  return next_ < fallbacks_.size() && step() != Step::direct;
}

void FallbackSolver::setUp(std::size_t fallback) {
  const double start = MPI_Wtime();
  const Fallback& attempt = fallbacks_[fallback];
  const bool isChosenByCost = budget_ && attempt.step == Step::direct && preconditioner_.is_null();
  next_ = fallback + 1;
  if (attempt.step == Step::saddle) {
    const auto made = Teuchos::rcp(new SaddleCycle(matrix_, saddle_.value(), attempt.parameters));
    levels_ = made->levels();
    preconditioner_ = made;
    if (budget_) budget_->begin(costOfSaddlePoint(saddle_.value()));
  } else {
    const auto made = createPreconditioner(matrix_, elements_, attempt.parameters);
    correctDispersion(*matrix_, *made);
    levels_ = report(*made);
    preconditioner_ = made;
    if (budget_)
      budget_->begin(
          costOfTwoLevels(levels_, costOfCoarsestFactor(*made), attempt.step == Step::normal));
    if (isChosenByCost) {
      levels_.coarsest = "level 0, with " + std::to_string(levels_.levels[0].rows) +
                         " rows, gets " + coarsestSolverOf(*made->GetHierarchy())->description() +
                         ", since factoring it is predicted to be cheaper than multigrid";
    }
  }
  current_ = fallback;
  lastIterations_ = 0;
  unreportedSeconds_ = communicatorOf(*matrix_->getRowMap()).max(MPI_Wtime() - start);
}

bool FallbackSolver::trySetUp(std::size_t fallback, double residual,
                              std::vector<Attempt>& attempts) {
  const std::string refusal =
      refusalOf(communicatorOf(*matrix_->getRowMap()).raw(), [&] { setUp(fallback); });
  if (!refusal.empty())
    attempts.push_back({nameOf(fallbacks_[fallback].step), 0, 0, residual, 0, 0, refusal});
  return refusal.empty();
}

/// If no further set-up can be made, the present one is given another try, without a limit.
bool FallbackSolver::fallBack(double residual, std::vector<Attempt>& attempts) {
  if (!canFallBack()) return false;
  const double start = MPI_Wtime();
  while (next_ < fallbacks_.size()) {
    const std::size_t first = next_;
    const std::size_t chosen = nextWorthTrying();
    if (trySetUp(chosen, residual, attempts)) break;
    if (fallbacks_[chosen].step != Step::direct) continue;
    // The steps that were too dear beside a direct solve are all that is left.
    fallbacks_.pop_back();
    budget_.reset();
    next_ = first;
  }
  laterSetupSeconds_ += MPI_Wtime() - start;
  return true;
}

/// The inverse of the weights by which the set-up scales the matrix. The cycle on the normal
/// equations is symmetric only in these, so those of RowScales would not do.
const OneColumn& FallbackSolver::weights() {
  if (!weights_) {
    const auto system = importLevel(rowsOf(*matrix_), nullptr, {true, 1, nullptr, true}).system;
    weights_.emplace(matrix_->getRowMap());
    scatter(system->magnitudes, borrow(system->numbering.rowOfUnknown), 0,
            writeColumn(*weights_, 0).values);
    weights_->reciprocal(*weights_);
  }
  return *weights_;
}

Pass FallbackSolver::ownPass(KrylovControl control) {
  constexpr int kLongestGmres = 200;
  control.gmresLength = kLongestGmres;
  if (step() == Step::normal) return normalCgPass(*matrix_, *preconditioner_, weights(), control);
  const auto* saddle = dynamic_cast<const SaddleCycle*>(preconditioner_.get());
  return belosPass(ownMethod(), saddle != nullptr ? saddle->matrix() : *matrix_, *preconditioner_,
                   control);
}

KrylovMethod FallbackSolver::ownMethod() const {
  if (step() == Step::saddle) return KrylovMethod::minres;
  return step() == Step::normal ? KrylovMethod::cg : KrylovMethod::gmres;
}

/// What has been spent is lost either way, so an iteration goes on while its rest is expected to
/// cost less than the next step. Without a budget, each step has its own limits.
FallbackSolver::Allowance FallbackSolver::allowance() const {
  constexpr int kLeastForARate = 12;
  const Fallback& present = fallbacks_[current_];
  if (!budget_) return {present.minIterations, present.maxIterations, present.maxIterations};
  const int patience = std::max(budget_->patience(), kLeastForARate);
  const int rest = budget_->iterationsLike(fallbacks_[nextWorthTrying()].forecast);
  return {std::min(present.minIterations, patience), rest, patience + rest};
}

/// Improves the solution with the present set-up. Returns whether another might do better.
bool FallbackSolver::iterate(Refinement& column, const SolveOptions& options,
                             const std::shared_ptr<const FreeMotions>& motions) {
  constexpr int kDirectIterations = 30;
  constexpr int kKeptForLater = 10;
  const int left = options.maxIterations - column.iterations();
  const bool mayGiveUp = canFallBack() && left > 2 * kKeptForLater;
  const Allowance worth = mayGiveUp ? allowance() : Allowance{};
  const int allowed = mayGiveUp
                          ? std::min(worth.most, left - kKeptForLater)
                          : (step() == Step::direct ? std::min(left, kDirectIterations) : left);
  const int before = column.iterations();
  std::vector<double> estimates{column.residual()};
  const auto givesUp = [&](const PassResult& done, const SolveLimits& aim) {
    // A pass for other parts of the system starts from a residual of its own.
    if (done.iterations == 1 && column.residual() > 2 * estimates.back())
      estimates = {column.residual()};
    estimates.push_back(done.history.back() * column.residual());
    const int count = static_cast<int>(estimates.size()) - 1;
    const int rest = allowed - (column.iterations() + done.iterations - before);
    return mayGiveUp && done.history.back() > aim.tolerance && count >= worth.least &&
           stagnates(estimates, aim.tolerance * column.residual(),
                     count + std::min(rest, worth.rest));
  };
  const bool isOwn = runsOwnMethod(options.method, step());
  column.improve(isOwn
                     ? ownPass({options.onIteration, givesUp})
                     : belosPass(options.method, *matrix_, *preconditioner_, {options.onIteration}),
                 before + allowed, motions, true);
  if (!isOwn && column.breakdown() != Breakdown::none &&
      column.breakdown() != Breakdown::notANumber) {
    throw InputError(nameOf(options.method) + " broke down: it needs a positive definite " +
                     (step() == Step::saddle
                          ? "matrix"
                          : "preconditioner, which an indefinite matrix does not get") +
                     "; leave --krylov out, or try --krylov gmres or tfqmr");
  }
  return !column.isSolved();
}

SolveResult FallbackSolver::solve(const MultiVector& b, MultiVector& x,
                                  const SolveOptions& options) {
  const Communicator comm = communicatorOf(*matrix_->getRowMap());
  const RowScales rows(*matrix_);
  SolveResult result;
  result.attempts = std::exchange(refused_, {});
  std::shared_ptr<const FreeMotions> motions;
  std::optional<std::size_t> stepOfMotions;
  ColumnWork work;
  work.improve = [&](std::deque<Refinement>& one) {
    Refinement& column = one[0];
    const std::size_t loads = b.getNumVectors() - result.columns.size();
    if (budget_ && canFallBack() && !column.converged() &&
        budget_->favoursDirectSolve(loads, lastIterations_)) {
      next_ = fallbacks_.size() - 1;
      fallBack(column.residual(), result.attempts);
    }
    for (bool goOn = !column.converged(); goOn;) {
      const double start = MPI_Wtime();
      const int before = column.iterations();
      if (std::exchange(stepOfMotions, current_) != current_)
        motions = FreeMotions::find(rows, *preconditioner_, ownPass());
      const bool mightDoBetter = iterate(column, options, motions);
      lastIterations_ = column.iterations() - before;
      if (budget_) budget_->spend(lastIterations_);
      result.attempts.push_back({nameOf(step()), levels_.levels.back().rows, lastIterations_,
                                 column.residual(), std::exchange(unreportedSeconds_, 0),
                                 comm.max(MPI_Wtime() - start)});
      goOn = mightDoBetter && column.iterations() < options.maxIterations &&
             fallBack(column.residual(), result.attempts);
    }
  };
  work.explain = [&](const Refinement& column) {
    return explain(rows, column, options, result.attempts);
  };
  work.preconditioner = [&]() -> const Operator& { return *preconditioner_; };
  refineColumns(rows, b, x, {options.tolerance, options.maxIterations}, work, result);
  addWarnings(motions.get(), result);
  result.method = runsOwnMethod(options.method, step()) ? ownMethod() : options.method;
  return result;
}

Diagnosis FallbackSolver::explain(const RowScales& rows, const Refinement& failed,
                                  const SolveOptions& options,
                                  const std::vector<Attempt>& attempts) {
  Diagnosis found = blameFreeMotions(rows, *preconditioner_, ownPass(), failed, options);
  if (found.cause == Failure::none) found = explainOutcome(rows, failed, options);
  if (found.cause != Failure::singular && isFixed_ && step() != Step::direct)
    found.text += "; or set \"system: equations\" to auto";
  for (const Attempt& attempt : attempts) {
    if (!attempt.refusal.empty())
      found.text += "; the step " + attempt.strategy + " was left out, as " + attempt.refusal;
  }
  return found;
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

Teuchos::RCP<const Operator> IndefiniteSolver::preconditioner() const {
  return solver_->preconditioner();
}

}  // namespace MueLuAMGe
