#include "solve/StoppingTest.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
/// Times the sizes of a product, the residual that even the exact solution has once it is rounded.
constexpr double kRoundingOfProduct = 2 * kEpsilon;

}  // namespace

StoppingTest::StoppingTest(const RowScales& rows, const OneColumn& b, const OneColumn& x)
    : rows_(rows),
      solution_(x),
      b_(entriesOf(b)),
      x_(entriesOf(x)),
      weights_(entriesOf(rows.weights())),
      factor_(1 / timesWeights(rows.weights(), b).normInf()) {
  // A solution that decays from part to part is followed this far, and not down to underflow.
  constexpr double kFaintest = kEpsilon * kEpsilon;
  for (double& weight : weights_) weight *= factor_;
  for (const Parts& parts : rows.partitions()) {
    Partition made{parts, {}, normsOn(parts, b_)};
    if (parts.total([](int /*part*/) { return 1; }) > 1) {
      made.forces = entriesOf(rows.sizesOfProduct(amplitudesOn(parts), &parts));
      const std::vector<double> driven = normsOn(parts, made.forces);
      for (int part = 0; part < parts.size(); ++part) {
        double& load = made.loads[part];
        load =
            load == 0 && driven[part] > 0 ? std::max(driven[part], kFaintest) : load + driven[part];
      }
    }
    made.scales = scalesOf(made);
    partitions_.push_back(std::move(made));
  }
}

std::vector<double> StoppingTest::normsOn(const Parts& parts,
                                          const std::vector<double>& load) const {
  std::vector<double> norms = parts.sums([&](int row) {
    const double entry = weights_[row] * load[row];
    return entry * entry;
  });
  for (double& norm : norms) norm = std::sqrt(norm);
  return norms;
}

/// The load of each part, or its multipliers if they are far smaller: a constraint may prescribe a
/// large value with little force, and the multipliers err by as much as the residual is.
std::vector<double> StoppingTest::scalesOf(const Partition& partition) const {
  constexpr double kSmaller = 10;
  const std::vector<double> sums = partition.parts.sums(2, [&](int row, int k) {
    if (!rows_.isConstraint(row)) return 0.0;
    return k == 0 ? 1 : std::pow(x_[row] * factor_ / weights_[row] * factor_, 2);
  });
  std::vector<double> scales = partition.loads;
  for (std::size_t part = 0; part < scales.size(); ++part) {
    if (sums[2 * part] > 0)
      scales[part] = std::clamp(kSmaller * std::sqrt(sums[2 * part + 1]), kEpsilon * scales[part],
                                scales[part]);
  }
  return scales;
}

/// |x|, but no less than is usual on the part, since its accuracy is relative to that. A constraint
/// that holds an unknown at zero would otherwise have only its own residual for a load.
OneColumn StoppingTest::amplitudesOn(const Parts& parts) const {
  const std::vector<double> sums =
      parts.sums(2, [&](int row, int k) { return k == 0 ? std::abs(x_[row]) / weights_[row] : 1; });
  std::vector<double> amplitudes(x_.size());
  for (int row = 0; row < static_cast<int>(x_.size()); ++row) {
    const double* of = &sums[2 * static_cast<std::size_t>(parts[row])];
    amplitudes[row] = std::max(std::abs(x_[row]), of[0] / of[1] * weights_[row]);
  }
  return columnOf(solution_.getMap(), amplitudes);
}

const std::vector<double>& StoppingTest::sizes() {
  if (!sizes_) sizes_ = entriesOf(rows_.sizesOfProduct(solution_));
  return *sizes_;
}

std::optional<OneColumn> StoppingTest::withIdlePartsAtRest() const {
  std::vector<double> x = x_;
  bool moves = false;
  for (const Partition& each : partitions_) {
    for (int row = 0; !each.forces.empty() && row < static_cast<int>(x.size()); ++row) {
      if (each.loads[each.parts[row]] == 0) moves |= std::exchange(x[row], 0) != 0;
    }
  }
  if (!communicatorOf(*solution_.getMap()).any(moves)) return std::nullopt;
  return columnOf(solution_.getMap(), x);
}

/// A part fails if its residual is above `allowed` times its scale, unless the function that
/// excuses(partition) gives says so of the part, its residual, and the one that rounding explains.
template <class Excuses>
Shortfall StoppingTest::shortfall(const OneColumn& residual, double allowed,
                                  const Excuses& excuses) {
  const Communicator comm = communicatorOf(*residual.getMap());
  const std::vector<double> whole = entriesOf(residual);
  std::vector<double> open(whole.size());
  Shortfall found;
  double goal = HUGE_VAL;
  for (const Partition& each : partitions_) {
    const Parts& parts = each.parts;
    const std::vector<double> norms = normsOn(parts, whole);
    std::vector<bool> fails(parts.size());
    for (int part = 0; part < parts.size(); ++part)
      fails[part] = !(norms[part] <= allowed * each.scales[part]);
    if (!comm.any(std::count(fails.begin(), fails.end(), true) > 0)) continue;
    const std::vector<double> rounding = normsOn(parts, sizes());
    const auto isExcused = excuses(each);
    for (int part = 0; part < parts.size(); ++part) {
      if (fails[part] && isExcused(part, norms[part], kRoundingOfProduct * rounding[part]))
        fails[part] = false;
      if (fails[part]) found.worst = std::max(found.worst, norms[part] / each.scales[part]);
    }
    const double loads =
        parts.total([&](int part) { return fails[part] ? std::pow(each.scales[part], 2) : 0; });
    if (loads > 0) goal = std::min(goal, allowed * std::sqrt(loads));
    for (int row = 0; row < static_cast<int>(open.size()); ++row) {
      if (fails[parts[row]]) open[row] = whole[row];
    }
  }
  double squares = 0;
  for (std::size_t row = 0; row < open.size(); ++row)
    squares += std::pow(weights_[row] * open[row], 2);
  const double norm = std::sqrt(comm.sum(squares));
  if (norm == 0) return found;
  return {columnOf(residual.getMap(), open), norm / factor_, comm.max(found.worst),
          goal < norm ? goal / norm : allowed};
}

Shortfall StoppingTest::ofResidual(const OneColumn& residual, double tolerance,
                                   const std::vector<double>& asked) {
  // The worst of many parts is above their mean. That alone should cost no iterations.
  constexpr double kSlack = 4;
  constexpr double kNearlyAsked = 100;
  bool excusesAny = false;
  Shortfall found = shortfall(residual, kSlack * tolerance, [&](const Partition& each) {
    return [&, most = each.parts.maxima(asked)](int part, double norm, double rounding) {
      const bool holds = norm <= 2 * rounding &&
                         factor_ * most[part] <= kNearlyAsked * tolerance * each.scales[part];
      excusesAny = excusesAny || holds;
      return holds;
    };
  });
  needsRounding_ = communicatorOf(*residual.getMap()).any(excusesAny);
  return found;
}

Shortfall StoppingTest::ofImbalance(const OneColumn& imbalance, double tolerance, bool isRounded) {
  constexpr double kNoticeable = 1e-3;
  return shortfall(imbalance, std::max(tolerance, isRounded ? kImbalanceOfRounding : 0),
                   [](const Partition& each) {
                     return [loads = each.loads.data()](int part, double norm, double rounding) {
                       return norm <= std::min(rounding, kNoticeable * loads[part]);
                     };
                   });
}

double StoppingTest::roundingFloor() {
  return kRoundingOfProduct * columnOf(solution_.getMap(), sizes()).norm2();
}

double StoppingTest::uncertainty() {
  if (!needsRounding_) return 0;
  const Partition& coarsest = partitions_.back();
  const std::vector<double>& all = sizes();
  const std::vector<double> sums = coarsest.parts.sums(3, [&](int row, int k) {
    const double force = coarsest.forces.empty() ? 0 : coarsest.forces[row];
    return k == 0 ? x_[row] * b_[row] : std::abs(x_[row]) * (k == 1 ? all[row] : force);
  });
  // In an indefinite system the work may vanish by chance, far from any rounding.
  constexpr double kNearRounding = 1e-8;
  const std::vector<double> rounding = normsOn(coarsest.parts, all);
  double worst = 0;
  for (int part = 0; part < coarsest.parts.size(); ++part) {
    const double* of = &sums[3 * static_cast<std::size_t>(part)];
    if (kEpsilon * rounding[part] > kNearRounding * coarsest.loads[part])
      worst = std::max(worst, kEpsilon * of[1] / (std::abs(of[0]) + of[2]));
  }
  return communicatorOf(*solution_.getMap()).max(worst);
}

double StoppingTest::estimatedError(const OneColumn& residual, const OneColumn& correction) const {
  // A preconditioner leaks from large parts into small ones, so their own residual bounds them.
  constexpr double kMostOverResidual = 1e3;
  const Partition& coarsest = partitions_.back();
  const std::vector<double> step = entriesOf(correction);
  const std::vector<double> left = normsOn(coarsest.parts, entriesOf(residual));
  const std::vector<double> fixed = entriesOf(rows_.inverseOfFixed());
  const std::vector<double> squares = coarsest.parts.sums(2, [&](int row, int k) {
    const double entry = (k == 0 ? step[row] : x_[row]) * factor_ / weights_[row] * factor_;
    return fixed[row] == 0 ? entry * entry : 0;
  });
  double worst = 0;
  for (int part = 0; part < coarsest.parts.size(); ++part) {
    const double size = std::max(std::sqrt(squares[2 * part + 1]), coarsest.loads[part]);
    double share = size == 0 ? 0 : std::sqrt(squares[2 * part]) / size;
    if (!coarsest.forces.empty() && share > 0)
      share = std::min(share, kMostOverResidual * left[part] / coarsest.loads[part]);
    worst = std::isnan(share) ? HUGE_VAL : std::max(worst, share);
  }
  return communicatorOf(*solution_.getMap()).max(worst);
}

}  // namespace MueLuAMGe
