#include "solve/Refinement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

Refinement::Refinement(const RowScales& rows, const OneColumn& b, double tolerance)
    : rows_(rows),
      tolerance_(tolerance),
      aim_(tolerance),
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
    if (loadUnit_ * loadNorm_ > givenNorm) aim_ *= givenNorm / (loadUnit_ * loadNorm_);
  }
  now_ = {OneColumn(b.getMap()), load_};
  if (loadNorm_ == 0) now_ = {now_.x, load_, 0, 0, 0, true, true};
  record_.history = {1};
}

// |W r| / |W b|, for W the inverse row sums. A load on a stiff inclusion has a small W b and yet
// moves the body, so x counts too; but only so far, since it blows up if the matrix is singular.
double Refinement::scaledResidual(const Iterate& iterate) const {
  constexpr double kLargestGain = 1e4;
  const auto weightedNorm = [&](const OneColumn& v) {
    OneColumn weighted = timesWeights(rows_.weights(), v);
    const double unit = divideByUnit(weighted);
    return unit * weighted.norm2();
  };
  const double load = weightedNorm(load_);
  return weightedNorm(iterate.residual) /
         std::clamp(iterate.x.normInf(), load, kLargestGain * load);
}

Refinement::Iterate Refinement::judge(const OneColumn& x) const {
  constexpr double kFloor = 2 * std::numeric_limits<double>::epsilon();
  constexpr double kSlack = 4;  // so that rows of like scale never cost an iteration
  const CrsMatrix& matrix = rows_.matrix();
  Iterate it{x, residualOf(matrix, load_, x)};
  it.left = it.plain = it.deciding = it.residual.norm2() / loadNorm_;
  it.passesPlainTest =
      it.plain <= aim_ || (it.plain <= kRoundingMargin * tolerance_ &&
                           it.plain * loadNorm_ <= kFloor * absoluteProduct(matrix, x).norm2());
  if (!it.passesPlainTest) return it;
  const double scaled = scaledResidual(it);
  it.converged = !(scaled > std::max(tolerance_, kSlack * it.plain));
  if (it.converged) return it;
  // The rounding errors of the large rows would hide the others from the next pass.
  dropRoundingErrors(it.residual, absoluteProduct(matrix, x));
  it.left = it.residual.norm2() / loadNorm_;
  it.deciding = scaled;
  return it;
}

void Refinement::improve(const Pass& pass, int last, bool isTrial) {
  constexpr double kUsefulShare = 0.9;
  const auto isDone = [&] { return now_.converged && !(isTrial && now_.plain > aim_); };
  for (bool first = true; !isDone() && now_.left > 0 && iterations() < last; first = false) {
    // Later passes aim lower, to leave room for the rounding that made them necessary.
    const double tolerance = (first ? 1 : 0.5) * aim();
    OneColumn load(now_.residual, Teuchos::Copy);
    const double unit = divideByUnit(load);
    OneColumn x(load.getMap());
    const PassResult done = pass(load, x, {tolerance, last - iterations()});
    record_.iterations += done.iterations;
    record_.breakdown = done.breakdown;
    for (const double share : done.history) record_.history.push_back(share * now_.deciding);
    x.update(1, now_.x, unit);

    const Iterate next = judge(x);
    const auto gains = [&](double share) {
      return next.left < share * now_.left ||
             (next.passesPlainTest && next.deciding < share * now_.deciding);
    };
    const bool helped = gains(kUsefulShare);
    if (gains(1) || (next.converged && !now_.converged) || (first && !isTrial)) now_ = next;
    if (!helped || done.gaveUp || done.breakdown != Breakdown::none) break;
  }
}

Convergence Refinement::finish(OneColumn& x) const {
  Convergence result = record_;
  result.converged = now_.converged;
  result.atRoundingFloor = now_.converged && now_.plain > aim_;
  result.residual = now_.plain;
  x.assign(now_.x);
  if (fixedValues_) {
    x.update(1, *fixedValues_, loadUnit_);
    result.residual = residualOf(rows_.matrix(), given_, x).norm2() / given_.norm2();
  }
  if (result.converged) {
    restoreUnit(x, givenUnit_);
  } else {
    x.scale(givenUnit_);  // if this overflows, the cause is not the size of the load
  }
  return result;
}

void refineColumns(const RowScales& rows, const MultiVector& b, MultiVector& x, SolveLimits limits,
                   const std::function<void(Refinement&)>& improve, SolveResult& result,
                   const std::function<void(const std::deque<Refinement>&)>& prepare) {
  const Map& map = *rows.matrix().getRowMap();
  if (!b.getMap()->isSameAs(map) || !x.getMap()->isSameAs(map) ||
      b.getNumVectors() != x.getNumVectors()) {
    throw InputError("b and x must lie on the row map of the matrix, with equally many columns");
  }
  if (!(limits.tolerance > 0) || limits.maxIterations < 0)
    throw InputError("the tolerance must be positive, and the limit on iterations not negative");
  std::deque<Refinement> group;
  for (std::size_t j = 0; j < b.getNumVectors(); ++j) {
    if (group.empty()) {
      for (std::size_t k = j; k < std::min(j + (prepare ? kWide : 1), b.getNumVectors()); ++k)
        group.emplace_back(rows, *b.getVector(k), limits.tolerance);
      if (prepare) prepare(group);
    }
    improve(group.front());
    const Convergence one = group.front().finish(*x.getVectorNonConst(j));
    group.pop_front();
    result.converged = result.converged && one.converged;
    result.iterations = std::max(result.iterations, one.iterations);
    if (std::isnan(one.residual) || one.residual > result.residual) result.residual = one.residual;
    result.columns.push_back(one);
  }
}

Convergence solveToTolerance(const CrsMatrix& matrix, const OneColumn& b, OneColumn& x,
                             const Pass& pass, SolveLimits limits) {
  const RowScales rows(matrix);
  Refinement refinement(rows, b, limits.tolerance);
  refinement.improve(pass, limits.maxIterations);
  return refinement.finish(x);
}

}  // namespace MueLuAMGe
