#pragma once

#include "direct/GatheredMatrix.hpp"

namespace MueLuAMGe {

/// The groups of rows, in an order of elimination by METIS. Empty without METIS, or if it fails.
std::vector<int> dissectGroups(const GatheredMatrix& matrix);

}  // namespace MueLuAMGe
