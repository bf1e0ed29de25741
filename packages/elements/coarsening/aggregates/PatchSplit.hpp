#pragma once

// Splits one potential aggregate, after section 6 of Chen and Greenbaum, "Analysis of an
// aggregation-based algebraic two-grid method for a rotated anisotropic diffusion problem", 2015.

#include "elements/coarsening/aggregates/Matching.hpp"

namespace MueLuAMGe {

/// The low modes of S q = λ D q on a patch, with qᵀ D q = 1, after a scaling that makes the smooth
/// vector constant.
struct PatchSpectrum {
  std::vector<double> diagonal;     ///< D, up to a factor that makes its sum 1
  std::vector<double> eigenvalues;  ///< ascending
  std::vector<double> modes;        ///< unknown by unknown
  Grouping boxes;                   ///< the split that ignores the coefficients

  int size() const { return static_cast<int>(diagonal.size()); }
  int modeCount() const { return static_cast<int>(eigenvalues.size()); }
};

struct SplitRule {
  enum class Strategy { quality, eigenvector, boxes };
  Strategy strategy;
  int size;          ///< the most unknowns of a candidate's aggregate
  double target;     ///< any μ up to this is good enough
  double mostShare;  ///< of the unknowns that a candidate may keep as aggregates
};

/// μ = max vᵀ D (I - π) v / vᵀ S v over the span of the modes, to a few per cent.
double qualityOfSplit(const PatchSpectrum& patch, const Grouping& split);

Grouping splitPatch(const PatchSpectrum& patch, const SplitRule& rule);

}  // namespace MueLuAMGe
