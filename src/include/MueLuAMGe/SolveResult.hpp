#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace MueLuAMGe {

/// One step of an IndefiniteSolver's strategy.
struct Attempt {
  std::string strategy;  ///< "source", "enriched", "normal" or "direct"
  std::int64_t coarseRows = 0;
  int iterations = 0;
  double residual = 1;  ///< |b - Ax| / |b| after it
  double setupSeconds = 0;
  double solveSeconds = 0;
  std::string refusal = {};  ///< why it could not be set up, if so
};

/// For several loads, the worst of each figure and the attempts of all.
struct SolveResult {
  bool converged = true;  ///< the recomputed residual meets the tolerance
  int iterations = 0;     ///< of all attempts together
  double residual = 0;    ///< |b - Ax| / |b|, recomputed
  std::vector<Attempt> attempts;
  std::string failure;  ///< why it did not converge, and what to do
};

}  // namespace MueLuAMGe
