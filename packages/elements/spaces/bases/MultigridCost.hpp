#pragma once

// What the default method is expected to take, from counts alone.

#include "elements/spaces/bases/SpectrumSample.hpp"

namespace MueLuAMGe {

struct MultigridCost {
  double seconds;  ///< as in FactorCost, from a level on
  double cycles;   ///< how often one solve would apply a factor of that level
};

struct LevelSize {
  double rows;
  double nonzeros;
};

/// The whole solve, if the problem is as easy as any.
MultigridCost costOfEasyProblem(LevelSize finest);

/// The rest of the solve, once the finest level's spectra are known.
MultigridCost costOfSampledProblem(LevelSize finest, const SpectrumSample& sample);

/// Coarsening a coarse level further, and the cycles from there down. That starts with projecting
/// the finer level's elements, whose sizes add up to `elementUnknowns`.
MultigridCost costBelow(LevelSize coarse, double elementUnknowns);

/// The seconds of the further iterations if that level is not solved exactly.
double lossBelowFirstCoarseLevel(LevelSize finest, const SpectrumSample& sample);

/// If the aggregates are plain.
MultigridCost costOfPlainProblem(LevelSize finest);

/// The same for a level below plain aggregates.
MultigridCost costBelowPlain(LevelSize coarse);

}  // namespace MueLuAMGe
