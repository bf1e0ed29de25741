#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace MueLuAMGe {

struct LevelReport {
  std::int64_t rows = 0;
  std::int64_t nonzeros = 0;
  /// What the factories noted while they coarsened this level, such as "threshold".
  std::map<std::string, double> figures;
};

/// What a set-up built. The same on every rank.
struct Report {
  std::vector<LevelReport> levels;  ///< finest first
  double operatorComplexity = 1;
  double gridComplexity = 1;
  std::vector<std::string> warnings;
  bool isSymmetric = true;  ///< if not, neither is the preconditioner, and the solver must be GMRES
  /// In words: on which level the hierarchy ends, why there, and what solves that level.
  std::string coarsest;

  /// Nothing was coarsened, so the preconditioner is a factorization of the whole matrix.
  bool isDirect() const { return levels.size() == 1; }
};

}  // namespace MueLuAMGe
