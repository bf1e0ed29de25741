#include "elements/spaces/bases/MultigridCost.hpp"

namespace MueLuAMGe {
namespace {

double secondsOfPoisson(LevelSize size) {
  return Tuning::Cost::kPerNonzero * size.nonzeros + Tuning::Cost::kPerRow * size.rows;
}

}  // namespace

MultigridCost costOfPlainProblem(LevelSize finest) {
  using namespace Tuning::Cost;
  return {kStartOfPlain + kPlainProblem * secondsOfPoisson(finest), kSolvesOfFinest};
}

MultigridCost costOfEasyProblem(LevelSize finest) {
  using namespace Tuning::Cost;
  return {kStart + kEasyProblem * secondsOfPoisson(finest), kSolvesOfFinest};
}

MultigridCost costOfSampledProblem(LevelSize finest, const SpectrumSample& sample) {
  using namespace Tuning::Cost;
  const double difficulty =
      kSampledProblem + kPerLowShare * sample.lowShare + kPerSoftShare * sample.softShare();
  double factor = sample.isFramework ? kFramework : 1;
  if (sample.hasLargeKernel()) factor = kLargeKernel;
  return {factor * difficulty * secondsOfPoisson(finest), kSolvesOfFinest};
}

double lossBelowFirstCoarseLevel(LevelSize finest, const SpectrumSample& sample) {
  using namespace Tuning::Cost;
  return sample.locks()
             ? kLossBelowLocking * kPerSoftShare * sample.softShare() * secondsOfPoisson(finest)
             : 0;
}

MultigridCost costBelowPlain(LevelSize coarse) {
  using namespace Tuning::Cost;
  return {kPlainProblem * secondsOfPoisson(coarse), kSolvesOfCoarse};
}

MultigridCost costBelow(LevelSize coarse, double elementUnknowns) {
  using namespace Tuning::Cost;
  return {kCoarseLevel * secondsOfPoisson(coarse) + kPerProjectedUnknown * elementUnknowns,
          kSolvesOfCoarse};
}

}  // namespace MueLuAMGe
