#pragma once

#include "factories/level/BlockForm.hpp"
#include "factories/level/PreparedMatrix.hpp"

namespace MueLuAMGe {

/// Nothing if the matrix changes sign. Collective.
std::optional<DispersionScales> dispersionScalesOf(const BlockForm& fine, const Prolongator& p);

}  // namespace MueLuAMGe
