#include "solve/AttemptBudget.hpp"

#include <algorithm>
#include <utility>

#include "plan/StopRule.hpp"

namespace MueLuAMGe {
namespace {

double secondsToCoarsen(const LevelReport& finest) {
  return 8e-8 * static_cast<double>(finest.nonzeros) + 5e-6 * static_cast<double>(finest.rows);
}

}  // namespace

StepCost costOfTwoLevels(const Report& levels, const FactorCost& coarse, bool isNormal) {
  const LevelReport& finest = levels.levels.front();
  const auto fine = static_cast<double>(finest.nonzeros);
  const auto rows = static_cast<double>(finest.rows);
  const auto product = static_cast<double>(levels.levels.back().nonzeros);
  return {secondsToCoarsen(finest) + 2e-7 * product + 2 * coarse.setup,
          (isNormal ? 2 : 1) * (4e-9 * fine + 1e-7 * rows) + 2e-9 * product + coarse.solve};
}

StepCost costOfSaddlePoint(const SaddlePoint& saddle) {
  return {1.5e-7 * saddle.nonzeros, 1.5e-9 * saddle.nonzeros + 3e-9 * saddle.primalNonzeros};
}

AttemptBudget::AttemptBudget(const FactorCost& direct, LevelReport finest, int ranks)
    : direct_(secondsOfDirectSolve(direct, ranks, 2)),
      directLoad_(secondsOfDirectSolve({0, direct.solve, 0}, ranks, 2)),
      finest_(std::move(finest)) {}

double AttemptBudget::secondsOf(const Forecast& step) const {
  return step.seconds + step.coarsenings * secondsToCoarsen(finest_) + step.shareOfDirect * direct_;
}

bool AttemptBudget::affords(const Forecast& step) const {
  constexpr double kShare = 0.8;  // the rest allows for errors of the forecast
  return spent_ + secondsOf(step) <= kShare * direct_;
}

void AttemptBudget::begin(const StepCost& step) {
  spent_ += step.setup;
  iteration_ = step.iteration;
}

int AttemptBudget::iterationsFor(double seconds) const {
  constexpr double kMost = 1e6;
  return static_cast<int>(std::clamp(seconds / iteration_, 0.0, kMost));
}

// After a set-up that has used the budget up, only convergence can still keep the cost down.
int AttemptBudget::patience() const {
  return iterationsFor(std::max(0.9 * direct_ - spent_, 0.3 * direct_));
}

bool AttemptBudget::favoursDirectSolve(std::size_t loads, int iterations) const {
  const double saved = iterations * iteration_ - directLoad_;
  return saved > 0 && (spent_ > direct_ || static_cast<double>(loads) * saved > direct_);
}

}  // namespace MueLuAMGe
