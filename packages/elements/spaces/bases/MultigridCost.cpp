#include "elements/spaces/bases/MultigridCost.hpp"

// The constants are fitted to the problems of the race, to within a factor of about 1.5.

namespace MueLuAMGe {
namespace {

/// A factor of the finest level is applied once, or twice where rounding asks for it.
constexpr double kRefinements = 1.5;

double secondsOfPoisson(LevelSize size) { return 1e-7 * size.nonzeros + 1.3e-6 * size.rows; }

}  // namespace

// On a small problem, multigrid's start and the look at the spectra outweigh what they could save.
MultigridCost costOfEasyProblem(LevelSize finest) {
  constexpr double kStartSeconds = 0.1;
  return {kStartSeconds + 1.3 * secondsOfPoisson(finest), kRefinements};
}

// Low modes raise the complexity, and soft ones the iterations too. With a large kernel, multigrid
// within the limit on complexity takes many hundreds. A framework's coarse levels are nearly dense.
MultigridCost costOfSampledProblem(LevelSize finest, const SpectrumSample& sample) {
  const double difficulty = 0.95 + 2 * sample.lowShare + 12 * sample.softShare();
  double factor = sample.isFramework ? 2.3 : 1;
  if (sample.hasLargeKernel()) factor = 30;
  return {factor * difficulty * secondsOfPoisson(finest), kRefinements};
}

MultigridCost costBelow(LevelSize coarse, double elementUnknowns) {
  return {2.8 * secondsOfPoisson(coarse) + 7e-8 * elementUnknowns, 20};
}

}  // namespace MueLuAMGe
