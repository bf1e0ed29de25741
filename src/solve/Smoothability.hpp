#pragma once

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// Whether so many eigenvalues lie near zero, as with waves of a few cells, that no coarse level
/// much smaller than the matrix can hold them. It costs a few products with the matrix. Collective.
bool resistsSmoothing(const CrsMatrix& matrix);

}  // namespace MueLuAMGe
