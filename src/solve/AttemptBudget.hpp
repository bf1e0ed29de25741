#pragma once

// What the steps for an indefinite system may cost before a direct solve would have been cheaper.
// Seconds are those of MultigridCost and FactorCost. They come from counts, so runs decide alike.

#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/Types.hpp"
#include "direct/SparseSolver.hpp"
#include "saddle/SaddlePoint.hpp"
#include "solve/Fallbacks.hpp"

namespace MueLuAMGe {

struct StepCost {
  double setup = 0;
  double iteration = 0;
};

/// Of two levels that have been set up, where the coarse one has the given factor.
StepCost costOfTwoLevels(const Report& levels, const FactorCost& factor, bool isNormal);

/// Of MINRES with a SaddleCycle.
StepCost costOfSaddlePoint(const SaddlePoint& saddle);

/// Whether so many eigenvalues lie near zero, as with waves of a few cells, that no coarse level
/// much smaller than the matrix can hold them. It costs a few products with the matrix. Collective.
bool resistsSmoothing(const CrsMatrix& matrix);

/// Whoever spends no more on attempts than a direct solve costs, pays at most twice that in all.
class AttemptBudget {
 public:
  AttemptBudget(const FactorCost& direct, LevelReport finest, int ranks);

  /// Whether a step is expected to converge within what is left.
  bool affords(const Forecast& step) const;

  /// Books a set-up, whose iterations those below are.
  void begin(const StepCost& step);
  void spend(int iterations) { spent_ += iterations * iteration_; }

  /// How many iterations may pass before they are judged.
  int patience() const;
  /// As many as would cost what another step is expected to.
  int iterationsLike(const Forecast& step) const { return iterationsFor(secondsOf(step)); }

  /// Whether to factor before that many further loads, each expected to take those iterations.
  bool favoursDirectSolve(std::size_t loads, int iterations) const;

 private:
  double secondsOf(const Forecast& step) const;
  int iterationsFor(double seconds) const;

  double direct_;
  double directLoad_;  ///< of each further load
  LevelReport finest_;
  double spent_ = 0;
  double iteration_ = 0;
};

}  // namespace MueLuAMGe
