#pragma once

#include <optional>

#include "MueLuAMGe/Elements.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// What factories note about a level, for report() and Inspection.hpp. No factory reads it.
struct LevelRecord {
  std::map<std::string, double> figures;
  std::vector<std::string> warnings;
  std::optional<bool> isSymmetric;              ///< known once the user's matrix has been checked
  std::vector<GlobalIndex> firstCoarseIdOfRow;  ///< of the row's agglomerate, or -1
  std::vector<int> modesOfRow;
  bool isDefinite = true;        ///< false on a coarsest level that was not required to be
  bool ignoresElements = false;  ///< the user gave some to a method that takes none
  bool hasJoinedNodes = false;
  double shareOfNeededModes = 1;  ///< that the limit on complexity has left

  // For NullHint.
  int nullPivots = 0;  ///< that this rank has left out; summed over the ranks, those of the level
  bool blursNullSpace = false;  ///< a null vector need not lead to a null pivot, here or below
  // Of a finest level without elements: its smooth vectors, and whether those leave some out.
  RCP<const MultiVector> smoothVectors = Teuchos::null;
  bool lacksSmoothVectors = false;
};

inline LevelRecord& recordOf(Level& level) {
  constexpr const char* kName = "MueLuAMGe record";
  if (!level.IsAvailable(kName)) level.Set(kName, Teuchos::rcp(new LevelRecord));
  return *level.Get<RCP<LevelRecord>>(kName);
}

}  // namespace MueLuAMGe
