#pragma once

#include "direct/GatheredMatrix.hpp"
#include "direct/Supernodes.hpp"

namespace MueLuAMGe {

/// Orders the pattern plus its transpose, by minimum degree or by METIS' nested dissection.
Supernodes orderRows(const GatheredMatrix& matrix);

}  // namespace MueLuAMGe
