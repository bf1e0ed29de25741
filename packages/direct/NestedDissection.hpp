#pragma once

#include "direct/GatheredMatrix.hpp"

namespace MueLuAMGe {

/// Each row's place, from 1, in METIS' order of elimination. Empty without METIS, or if it fails.
std::vector<int> nestedDissection(const GatheredMatrix& matrix);

}  // namespace MueLuAMGe
