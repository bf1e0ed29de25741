#include "solve/Refinement.hpp"

#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/RoundedBodies.hpp"

namespace MueLuAMGe {

Refinement::Refinement(const RowScales& rows, const OneColumn& b, double tolerance)
    : rows_(rows),
      tolerance_(tolerance),
      plainTolerance_(tolerance),
      given_(b, Teuchos::Copy),
      givenUnit_(divideByUnit(given_)),
      load_(given_),
      loadNorm_(given_.norm2()) {
  if (!std::isfinite(loadNorm_))
    throw InputError("the right-hand side has NaN or Inf; give finite values");
  if (const OneColumn values = rows.fixedValues(given_); values.normInf() > 0) {
    const double givenNorm = loadNorm_;
    fixedValues_ = values;
    load_ = rows.freeLoad(given_, values);
    loadUnit_ = divideByUnit(load_);
    loadNorm_ = load_.norm2();
    if (loadUnit_ * loadNorm_ > givenNorm) plainTolerance_ *= givenNorm / (loadUnit_ * loadNorm_);
  }
  now_ = {OneColumn(b.getMap()),
          load_,
          {},
          {load_, timesWeights(rows.weights(), load_).norm2(), 1, plainTolerance_}};
  now_.isSolved = loadNorm_ == 0;
  if (now_.isSolved) now_.plain = now_.deciding = 0;
  record_.history = {1};
}

/// The motions are stripped each time, so that no decision on them outlasts the iterate.
void Refinement::settleMotions(Iterate& it) const {
  motions_->strip(it.x);
  const OneColumn stripped = it.x;
  const OneColumn residual = residualOf(rows_.matrix(), load_, stripped);
  for (int turn = 0; turn == 0 || (turn == 1 && it.imbalance); ++turn) {
    const FreeMotions::Settled found =
        motions_->settled(stripped, residual, it.imbalance ? &*it.imbalance : nullptr);
    it.x = found.x;
    it.freeMotions = found.free;
    it.isRounded = found.isRounded;
    it.uncertaintyOfMotions = found.uncertainty;
    const Shortfall left =
        StoppingTest(rows_, load_, it.x).ofImbalance(found.imbalance, tolerance_, found.isRounded);
    it.imbalance = left.norm > 0 ? std::optional(left.residual) : std::nullopt;
  }
}

Refinement::Iterate Refinement::judge(OneColumn x, std::vector<double> asked) const {
  // Later passes aim lower, to leave room for the rounding that made them necessary.
  constexpr double kRoom = 0.5;
  constexpr double kDeepestAim = 1e-12;
  Iterate it{std::move(x), {}, std::move(asked), {}};
  if (motions_) settleMotions(it);
  it.test = std::make_shared<StoppingTest>(rows_, load_, it.x);
  while (const auto atRest = it.test->withIdlePartsAtRest()) {
    it.x = *atRest;
    it.test = std::make_shared<StoppingTest>(rows_, load_, it.x);
  }
  it.residual = residualOf(rows_.matrix(), load_, it.x);
  if (motions_) motions_->balance(it.residual);
  it.plain = it.residual.norm2() / loadNorm_;
  it.open = it.test->ofResidual(it.residual, tolerance_, it.asked);
  it.partsPass = it.open.norm == 0;
  it.deciding = it.partsPass || !std::isfinite(it.plain) ? it.plain : it.open.worst;
  if (it.partsPass) {
    it.uncertainty = it.test->uncertainty();
    it.isSolved = it.plain <= plainTolerance_ || it.plain * loadNorm_ <= it.test->roundingFloor();
    if (it.isSolved) return it;
    it.open = {it.residual, timesWeights(rows_.weights(), it.residual).norm2(), it.plain,
               plainTolerance_ / it.plain};
  }
  if (motions_ && !it.partsPass) {
    it.open.residual = motions_->onWholeBodies(it.open.residual, it.residual);
    const double norm = timesWeights(rows_.weights(), it.open.residual).norm2();
    it.open.aim *= std::exchange(it.open.norm, norm) / norm;
  }
  it.open.aim = std::max(kRoom * it.open.aim, kDeepestAim);
  return it;
}

/// A pass takes the residual that it is given down to its aim, and may add as much to the others.
std::vector<double> Refinement::askedAfterPass() const {
  const double goal = aim() * now_.open.norm;
  std::vector<double> asked(load_.getLocalLength(), goal);
  if (now_.asked.empty()) return asked;
  const std::vector<double> given = entriesOf(now_.open.residual);
  const std::vector<double> whole = entriesOf(now_.residual);
  for (std::size_t row = 0; row < asked.size(); ++row) {
    if (given[row] != whole[row]) asked[row] = std::max(goal, now_.asked[row]);
  }
  return asked;
}

void Refinement::improve(const Pass& pass, int last, std::shared_ptr<const FreeMotions> motions,
                         bool isTrial) {
  constexpr double kUsefulShare = 0.9;
  motions_ = std::move(motions);
  for (int passes = 0; !isSolved() && std::max(passes, iterations()) < last; ++passes) {
    const bool isWeighted = now_.test ? !now_.partsPass : rows_.mixesUnits();
    OneColumn load(now_.open.residual, Teuchos::Copy);
    const double unit = divideByUnit(load);
    OneColumn x(load.getMap());
    const PassResult done = pass(
        load, x,
        {{aim(), last - iterations()}, isWeighted ? &rows_.weights() : nullptr, motions_.get()});
    record_.iterations += done.iterations;
    record_.breakdown = done.breakdown;
    culprit_ = done.culprit;
    hasGivenUp_ = done.gaveUp;
    for (const double share : done.history) record_.history.push_back(share * now_.deciding);
    x.update(1, now_.x, unit);

    Iterate next = judge(x, askedAfterPass());
    const auto gains = [&](double share) {
      if (now_.partsPass) return next.isSolved || next.plain < share * now_.plain;
      return next.partsPass || next.open.norm < share * now_.open.norm ||
             next.deciding < share * now_.deciding;
    };
    const bool helped = gains(kUsefulShare);
    if (gains(1) || (passes == 0 && !isTrial)) now_ = std::move(next);
    if (done.gaveUp || done.breakdown != Breakdown::none) break;
    if (helped) continue;
    // The plain residual depends on units, so the verdict does not wait for it for ever.
    now_.isSolved = now_.isSolved || (now_.partsPass && iterations() < last);
    break;
  }
  if (now_.test && converged())
    now_.imbalance = bodiesHeldByRounding(rows_, load_, now_.x, tolerance_);
}

bool Refinement::hasBrokenDownOnRounding() const {
  if (!culprit_) return false;
  OneColumn roots(load_.getMap());
  roots.reciprocal(rows_.weights());
  return std::abs(culprit_->dot(applied(rows_.matrix(), *culprit_))) <
         kRoundingOfData * std::pow(timesWeights(roots, *culprit_).norm2(), 2);
}

bool Refinement::isSingular() const {
  constexpr double kNoDigit = 0.25;
  return isSolved() && (now_.imbalance || now_.uncertainty > kNoDigit);
}

Convergence Refinement::finish(OneColumn& x, const OneColumn* correction) const {
  // Rounding errors mostly cancel, so their bound overstates them.
  constexpr double kUsualShareOfBound = 0.1;
  Convergence result = record_;
  result.converged = converged();
  result.residual = now_.plain;
  result.freeMotions = now_.freeMotions;
  result.estimatedError = now_.deciding;
  if (correction != nullptr && now_.test) {
    OneColumn step(*correction, Teuchos::Copy);
    if (motions_) motions_->strip(step);
    result.estimatedError = now_.test->estimatedError(now_.residual, step);
  }
  result.roundingError = kUsualShareOfBound * std::max(now_.uncertainty, now_.uncertaintyOfMotions);
  result.estimatedError = std::max(result.estimatedError, result.roundingError);
  x.assign(now_.x);
  if (fixedValues_) x.update(1, *fixedValues_, loadUnit_);
  if (loadNorm_ > 0 && (fixedValues_ || motions_))
    result.residual = residualOf(rows_.matrix(), given_, x).norm2() / given_.norm2();
  result.atRoundingFloor = result.converged && result.residual > tolerance_;
  if (result.converged) {
    restoreUnit(x, givenUnit_);
  } else {
    x.scale(givenUnit_);  // if this overflows, the cause is not the size of the load
  }
  return result;
}

namespace {

void addColumn(const Convergence& one, SolveResult& result) {
  const auto raise = [](double& worst, double value) {
    if (std::isnan(value) || value > worst) worst = value;
  };
  result.converged = result.converged && one.converged;
  result.iterations = std::max(result.iterations, one.iterations);
  result.freeMotions = std::max(result.freeMotions, one.freeMotions);
  raise(result.residual, one.residual);
  raise(result.estimatedError, one.estimatedError);
  result.columns.push_back(one);
}

}  // namespace

void refineColumns(const RowScales& rows, const MultiVector& b, MultiVector& x, SolveLimits limits,
                   const ColumnWork& work, SolveResult& result) {
  const Teuchos::RCP<const Map> map = rows.matrix().getRowMap();
  if (!b.getMap()->isSameAs(*map) || !x.getMap()->isSameAs(*map) ||
      b.getNumVectors() != x.getNumVectors()) {
    throw InputError("b and x must lie on the row map of the matrix, with equally many columns");
  }
  if (!(limits.tolerance > 0) || limits.maxIterations < 0)
    throw InputError("the tolerance must be positive, and the limit on iterations not negative");
  for (std::size_t first = 0; first < b.getNumVectors(); first += work.groupSize) {
    std::deque<Refinement> group;
    for (std::size_t j = first; j < std::min(first + work.groupSize, b.getNumVectors()); ++j)
      group.emplace_back(rows, *b.getVector(j), limits.tolerance);
    work.improve(group);
    MultiVector remainders(map, group.size(), false);
    for (std::size_t k = 0; k < group.size(); ++k) {
      if (!group[k].converged() && result.cause == Failure::none) {
        const Diagnosis found = work.explain(group[k]);
        result.cause = found.cause;
        result.failure = found.text;
      }
      remainders.getVectorNonConst(k)->assign(group[k].remainder());
    }
    MultiVector corrections(map, group.size());
    if (work.preconditioner) work.preconditioner().apply(remainders, corrections);
    for (std::size_t k = 0; k < group.size(); ++k) {
      const auto correction = work.preconditioner ? corrections.getVector(k) : Teuchos::null;
      addColumn(group[k].finish(*x.getVectorNonConst(first + k), correction.get()), result);
    }
  }
}

}  // namespace MueLuAMGe
