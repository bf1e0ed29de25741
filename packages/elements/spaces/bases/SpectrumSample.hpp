#pragma once

#include <cmath>

#include "elements/spaces/bases/LocalBases.hpp"
#include "elements/tuning/Tuning.hpp"

namespace MueLuAMGe {

/// What a few of the finest level's local problems show. The same on every rank.
struct SpectrumSample {
  double lowShare = 0;  ///< of all directions: those that relaxing nodes leaves to the coarse level
  double nullShare = 0;      ///< those with a hundredth of that energy
  double patchSize = 0;      ///< in unknowns
  bool isFramework = false;  ///< of beams or bars

  /// The directions that are low without being rigid motions, as where elements lock.
  double softShare() const { return lowShare - nullShare; }
  double nullsOfPatch() const { return nullShare * patchSize; }
  bool locks() const { return softShare() > Tuning::Regimes::kSoftShareIfLocking; }
  /// Whether far more directions are nearly null than the rigid motions of patches explain.
  bool hasLargeKernel() const {
    return nullShare > Tuning::Regimes::kShareOfLargeKernel &&
           nullsOfPatch() > Tuning::Regimes::kNullsOfLargeKernel;
  }
};

/// Solves the problems of a few of the node aggregates, as many as suit a rank with so many
/// nonzeros. With elements, it reads only the system's diagonal blocks. `elements` and `vectors`
/// are as in LocalProblems. Collective.
SpectrumSample sampleSpectra(const Graph& aggregates, double nonzeros, const BlockSystem& system,
                             const LocalElements* elements, std::vector<Vector> vectors);

/// What follows from a sample for the method.
struct Regime {
  bool smoothsOnStars = false;  ///< by Schwarz, on the finest level
  Tuning::Adjustment finest = {};
  Tuning::Adjustment coarse = {};
};

/// Collective.
Regime regimeFor(const SpectrumSample& sample, const LocalElements& elements);

}  // namespace MueLuAMGe
