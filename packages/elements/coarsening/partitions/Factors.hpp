#pragma once

#include "elements/coarsening/partitions/ElementPartition.hpp"

namespace MueLuAMGe {

/// By how much a level's elements are coarsened.
struct Factor {
  int elements = 0;               ///< in an agglomerate; 0 if that is left open
  std::optional<GridCell> brick;  ///< or else the elements along each axis
};

/// The entry for a level in a list such as "64,8" or "5x5,2x2", whose last entry serves all further
/// levels. Throws InputError, which names the option.
Factor factorOfLevel(const std::string& option, const std::string& list, int level);

}  // namespace MueLuAMGe
