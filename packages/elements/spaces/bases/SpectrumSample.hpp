#pragma once

#include <cmath>
#include <optional>

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// How a level departs from its options.
struct LevelAdjustment {
  int extraRadius = 0;
  double thresholdFactor = 1;
  int sweepFactor = 1;
};

/// What a few of the finest level's local problems show, and what follows from that for the
/// method. All but the domains are the same on every rank.
struct SpectrumSample {
  double lowShare = 0;  ///< of all directions: those that relaxing nodes leaves to the coarse level
  double nullShare = 0;      ///< those with a hundredth of that energy
  double patchSize = 0;      ///< in unknowns
  bool isFramework = false;  ///< of beams or bars

  /// For the finest level, where Schwarz on these is expected to deal with many low directions.
  std::optional<Graph> schwarzDomains;
  LevelAdjustment finest;
  LevelAdjustment coarse;

  const LevelAdjustment& on(int level) const { return level == 0 ? finest : coarse; }

  /// The directions that are low without being rigid motions, as where elements lock.
  double softShare() const { return lowShare - nullShare; }
  bool locks() const { return softShare() > 0.1; }
  /// The null vectors of a typical patch, if few patches have other low modes; else 0.
  int onlyNulls() const {
    return softShare() < 0.1 * nullShare ? static_cast<int>(std::lround(nullShare * patchSize)) : 0;
  }
  /// Whether far more directions are nearly null than the rigid motions of patches explain.
  bool hasLargeKernel() const { return nullShare > 0.25 && nullShare * patchSize > 2; }
};

/// `elements` and `vectors` are as in LocalProblems. Collective.
SpectrumSample sampleSpectra(const Agglomerates& agglomerates, const BlockSystem& system,
                             const LocalElements* elements, std::vector<Vector> vectors);

/// Chooses the Schwarz domains and the adjustments. Collective.
void adaptToSpectra(SpectrumSample& sample, const LocalElements& elements);

/// What the elements look like, as part of a sentence.
std::string describe(const SpectrumSample& sample);

}  // namespace MueLuAMGe
