#include "solve/Strategy.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "MueLuAMGe/Indefinite.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "elements/level/LevelImport.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "hierarchy/Dispersion.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kLongestGmres = 200;
/// Rounding alone may keep a residual this far above the tolerance; no other attempt would help
/// then.
constexpr double kRoundingMargin = 100;

MultiVector productOf(const Operator& op, const MultiVector& x) {
  MultiVector y(x.getMap(), 1);
  op.apply(x, y);
  return y;
}

MultiVector residualOf(const Operator& matrix, const MultiVector& b, const MultiVector& x) {
  MultiVector residual(b, Teuchos::Copy);
  matrix.apply(x, residual, Teuchos::NO_TRANS, -1, 1);
  return residual;
}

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

Strategy::Strategy(Teuchos::RCP<const CrsMatrix> matrix, const Elements& elements,
                   const Teuchos::ParameterList& parameters)
    : matrix_(std::move(matrix)),
      elements_(elements),
      plans_(planAttempts(parameters, profileOf(matrix_))) {
  setUp(0);
}

std::string Strategy::name() const {
  return levels_.levels.size() == 1 ? "direct" : plans_[plan_].name;
}

bool Strategy::canMoveOn() const { return nextPlan_ < plans_.size() && name() != "direct"; }

void Strategy::setUp(std::size_t attempt) {
  const double start = MPI_Wtime();
  const auto made = createPreconditioner(matrix_, elements_, plans_[attempt].parameters);
  correctDispersion(*matrix_, *made);
  levels_ = report(*made);
  preconditioner_ = made;
  plan_ = attempt;
  unreportedSeconds_ = communicatorOf(*matrix_->getRowMap()).max(MPI_Wtime() - start);
}

/// If no further attempt can be set up, the present one is given another try, without a limit.
bool Strategy::moveOn(SolveResult& result) {
  if (!canMoveOn()) return false;
  while (nextPlan_ < plans_.size()) {
    try {
      setUp(nextPlan_++);
      break;
    } catch (const InputError& error) {
      result.attempts.push_back(
          {plans_[nextPlan_ - 1].name, 0, 0, result.residual, 0, 0, error.what()});
    }
  }
  return true;
}

/// The inverse of the weights by which the set-up scales the matrix.
const MultiVector& Strategy::weights() {
  if (!weights_) {
    const auto system = importLevel(rowsOf(*matrix_), nullptr, {true, 1, nullptr, true}).system;
    weights_.emplace(matrix_->getRowMap(), 1);
    scatter(system->magnitudes, borrow(system->numbering.rowOfUnknown), 0,
            writeColumn(*weights_, 0).values);
    weights_->reciprocal(*weights_);
  }
  return *weights_;
}

void Strategy::pass(const MultiVector& b, MultiVector& x, int length, const Watcher& goOn) {
  if (isNormal()) {
    runNormalCg(*matrix_, *preconditioner_, weights(), b, x, goOn);
  } else {
    runGmres(*matrix_, *preconditioner_, b, x, std::min(length, kLongestGmres), goOn);
  }
}

/// Improves x on the present attempt, a pass at a time. Returns whether another attempt might do
/// better.
bool Strategy::iterate(const MultiVector& b, MultiVector& x, const Request& request,
                       SolveResult& result) {
  constexpr double kUsefulPass = 0.9;
  constexpr int kDirectPatience = 10;
  constexpr int kKeptForLater = 10;
  const int left = request.maxIterations - result.iterations;
  const bool mayGiveUp = canMoveOn() && left > 2 * kKeptForLater;
  const int patience = mayGiveUp ? std::min(plans_[plan_].patience, left - kKeptForLater)
                                 : (name() == "direct" ? std::min(left, kDirectPatience) : left);
  const int last = result.iterations + patience;
  const double loadNorm = normOf(b);
  std::vector<double> estimates{result.residual};
  bool stagnant = false;
  for (double aim = request.tolerance; result.iterations < last && !stagnant;
       aim = request.tolerance / 2) {
    const double before = result.residual;
    const MultiVector residual = residualOf(*matrix_, b, x);
    MultiVector next(x.getMap(), 1);
    if (request.krylov) {
      result.iterations +=
          request.krylov(*preconditioner_, residual, next, aim / before, last - result.iterations);
    } else {
      pass(residual, next, last - result.iterations, [&](double share) {
        estimates.push_back(share * before);
        if (request.onResidual) request.onResidual(estimates.back());
        stagnant = mayGiveUp && estimates.back() > aim &&
                   static_cast<int>(estimates.size()) > plans_[plan_].grace &&
                   stagnates(estimates, aim, patience);
        return ++result.iterations < last && estimates.back() > aim && !stagnant;
      });
    }
    next.update(1, x, 1);
    const double reached = normOf(residualOf(*matrix_, b, next)) / loadNorm;
    if (reached < before) {
      x.assign(next);
      result.residual = reached;
    }
    if (reached <= request.tolerance) return false;
    if (!(reached < kUsefulPass * before))
      return !(estimates.back() <= aim && reached <= kRoundingMargin * request.tolerance);
  }
  return true;
}

SolveResult Strategy::solve(const MultiVector& b, MultiVector& x, const Request& request) {
  const Communicator comm = communicatorOf(*matrix_->getRowMap());
  const double loadNorm = normOf(b);
  if (!std::isfinite(loadNorm))
    throw InputError("the right-hand side has NaN or Inf; give finite values");
  x.putScalar(0);
  SolveResult result;
  if (loadNorm == 0) return result;
  result.residual = 1;
  bool mightDoBetter = false;
  do {
    const double start = MPI_Wtime();
    const int before = result.iterations;
    mightDoBetter = iterate(b, x, request, result);
    result.attempts.push_back({name(), levels_.levels.back().rows, result.iterations - before,
                               result.residual, std::exchange(unreportedSeconds_, 0),
                               comm.max(MPI_Wtime() - start)});
  } while (mightDoBetter && result.iterations < request.maxIterations && moveOn(result));
  result.converged = result.residual <= request.tolerance;
  if (!result.converged) result.failure = explain(x, request, result);
  return result;
}

// The system K y = K w is consistent for any w, and w - y is the part of w that K does not see.
bool Strategy::findsNullVector(const MultiVector& x) {
  constexpr double kNull = 1e-9;
  constexpr int kSearchLength = 100;
  MultiVector inverse(x.getMap(), 1);
  inverse.reciprocal(weights());
  const auto isNull = [&](const MultiVector& z) {
    const MultiVector image = productOf(*matrix_, z);
    return dotOf(image, timesWeights(weights(), image)) <
           kNull * kNull * dotOf(z, timesWeights(inverse, z));
  };
  if (isNull(x)) return true;
  MultiVector probe(x.getMap(), 1);
  fillWithNoise(writeColumn(probe, 0).values, static_cast<int>(probe.getLocalLength()),
                scramble(probe.getMap()->getComm()->getRank()));
  MultiVector w = productOf(*preconditioner_, probe);
  const MultiVector image = productOf(*matrix_, w);
  if (!(normOf(image) > 0)) return isNull(w);
  MultiVector y(x.getMap(), 1);
  int steps = 0;
  pass(image, y, kSearchLength,
       [&](double share) { return share > kNull * kNull && ++steps < kSearchLength; });
  w.update(-1, y, 1);
  return isNull(w);
}

std::string Strategy::explain(const MultiVector& x, const Request& request,
                              const SolveResult& result) {
  std::ostringstream text;
  text << std::setprecision(3) << "the residual is " << result.residual << " after "
       << result.iterations << " iterations";
  const bool hasNullPivots =
      name() == "direct" && levels_.levels[0].figures.count("null pivots") > 0;
  const bool nearlyThere = result.residual <= kRoundingMargin * request.tolerance;
  if (!nearlyThere && result.iterations > 0 && (hasNullPivots || findsNullVector(x))) {
    return "the matrix is singular, or within rounding of it, and the load is inconsistent: " +
           text.str() +
           "; fix some unknowns, move the frequency off the resonance, or balance the load";
  }
  if (result.iterations >= request.maxIterations) {
    text << "; allow more";
  } else if (nearlyThere || name() == "direct") {
    text << ", and rounding keeps it there; raise the tolerance";
  } else {
    text << ", and stagnates";
  }
  if (plans_.size() == 1 && name() != "direct") text << "; or set \"system: equations\" to auto";
  for (const Attempt& attempt : result.attempts) {
    if (!attempt.refusal.empty())
      text << "; the step " << attempt.strategy << " was left out, as " << attempt.refusal;
  }
  return text.str();
}

IndefiniteSolver::IndefiniteSolver(const Teuchos::RCP<const CrsMatrix>& matrix,
                                   const Elements& elements,
                                   const Teuchos::ParameterList& parameters)
    : strategy_(std::make_shared<Strategy>(matrix, elements, parameters)) {}

IndefiniteSolver::IndefiniteSolver(const Teuchos::RCP<const CrsMatrix>& matrix, Elements&& elements,
                                   const Teuchos::ParameterList& parameters)
    : ownElements_(std::make_shared<Elements>(std::move(elements))),
      strategy_(std::make_shared<Strategy>(matrix, *ownElements_, parameters)) {}

SolveResult IndefiniteSolver::solve(const MultiVector& b, MultiVector& x, double tolerance,
                                    int maxIterations) {
  const Map& rows = *strategy_->preconditioner()->getDomainMap();
  if (!b.getMap()->isSameAs(rows) || !x.getMap()->isSameAs(rows) ||
      b.getNumVectors() != x.getNumVectors()) {
    throw InputError("b and x must lie on the row map of the matrix, with equally many columns");
  }
  if (!(tolerance > 0) || maxIterations < 0)
    throw InputError("the tolerance must be positive, and the limit on iterations not negative");
  SolveResult all;
  for (std::size_t column = 0; column < b.getNumVectors(); ++column) {
    MultiVector load(*b.getVector(column), Teuchos::Copy);  // x may be b
    const double unit = divideByUnit(load);
    MultiVector solution(load.getMap(), 1);
    const SolveResult one = strategy_->solve(load, solution, {tolerance, maxIterations});
    restoreUnit(solution, unit);
    x.getVectorNonConst(column)->assign(solution);
    all.converged = all.converged && one.converged;
    all.iterations = std::max(all.iterations, one.iterations);
    all.residual = std::max(all.residual, one.residual);
    all.attempts.insert(all.attempts.end(), one.attempts.begin(), one.attempts.end());
    if (all.failure.empty()) all.failure = one.failure;
  }
  return all;
}

Report IndefiniteSolver::report() const { return strategy_->levels(); }

}  // namespace MueLuAMGe
