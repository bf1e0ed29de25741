#include "solve/AttemptBudget.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parallel/TpetraBridge.hpp"
#include "plan/StopRule.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {
namespace {

/// Work on a level, as shares of what the default method takes from there down.
constexpr StepCost kOnFineLevel{0.6, 0.018};
constexpr StepCost kOnCoarseLevel{0.7, 0.007};  // without its factor

double secondsOfMultigrid(const LevelReport& level) {
  return costBelow({static_cast<double>(level.rows), static_cast<double>(level.nonzeros)}, 0)
      .seconds;
}

}  // namespace

StepCost costOfTwoLevels(const Report& levels, const FactorCost& factor, bool isNormal) {
  const double fine = secondsOfMultigrid(levels.levels.front());
  const double coarse = secondsOfMultigrid(levels.levels.back());
  return {kOnFineLevel.setup * fine + kOnCoarseLevel.setup * coarse + 2 * factor.setup,
          (isNormal ? 2 : 1) * kOnFineLevel.iteration * fine + kOnCoarseLevel.iteration * coarse +
              factor.solve};
}

// The cost follows the entries that are not zero, whatever the number of rows.
StepCost costOfSaddlePoint(const SaddlePoint& saddle) {
  constexpr double kSetup = 0.54;
  constexpr double kProduct = 0.0054;
  constexpr double kCycle = 0.011;  // on the definite block; that on the constraints is far less
  const double whole = costBelow({0, saddle.nonzeros}, 0).seconds;
  return {kSetup * whole,
          kProduct * whole + kCycle * costBelow({0, saddle.primalNonzeros}, 0).seconds};
}

// GMRES with the diagonal leaves of noise what lies near zero in the spectrum.
bool resistsSmoothing(const CrsMatrix& matrix) {
  constexpr int kSteps = 12;
  constexpr double kMuch = 0.19;  // Poisson's equation leaves 0.08, and waves at kh = 2 leave 0.26
  constexpr double kLeastDiagonal = 0.01;
  const RowSummary summary = summarizeRows(rowsOf(matrix));
  std::vector<double> left;
  std::vector<double> right;
  for (std::size_t row = 0; row < summary.diagonal.size(); ++row) {
    const double size =
        std::max(std::abs(summary.diagonal[row]), kLeastDiagonal * summary.offDiagonal[row]);
    right.push_back(1 / std::sqrt(size));
    left.push_back(std::copysign(right.back(), summary.diagonal[row]));
  }
  const Teuchos::RCP<const Map> map = matrix.getRowMap();
  const auto isSound = [](double factor) { return std::isnormal(factor); };
  if (communicatorOf(*map).any(!std::all_of(right.begin(), right.end(), isSound))) return false;
  const FunctionOperator scaled(
      map, [&, factors = columnOf(map, left)](const MultiVector& x, MultiVector& y) {
        y.elementWiseMultiply(1, factors, applied(matrix, x), 0);
      });
  const FunctionOperator diagonal(
      map, [factors = columnOf(map, right)](const MultiVector& x, MultiVector& y) {
        y.elementWiseMultiply(1, factors, x, 0);
      });
  OneColumn x(map);
  const Pass gmres = belosPass(KrylovMethod::gmres, scaled, diagonal);
  return gmres(noiseOn(map, 0), x, {{kMuch, kSteps}}).history.back() > kMuch;
}

AttemptBudget::AttemptBudget(const FactorCost& direct, LevelReport finest, int ranks)
    : direct_(secondsOfDirectSolve(direct, ranks, 2)),
      directLoad_(secondsOfDirectSolve({0, direct.solve, 0}, ranks, 2)),
      finest_(std::move(finest)) {}

double AttemptBudget::secondsOf(const Forecast& step) const {
  return step.seconds + step.coarsenings * kOnFineLevel.setup * secondsOfMultigrid(finest_) +
         step.shareOfDirect * direct_;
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
