#pragma once

#include "elements/level/ElementSet.hpp"
#include "elements/level/recovery/MatrixStructure.hpp"

namespace MueLuAMGe {

/// The position of each row's point, an axis to a vector, from the element matrices of a solid with
/// a nodal basis. Each connected body has a shift and a scale of its own. The structure's vectors
/// must be the constants of 2 or 3 components. Empty for other elements. Collective.
HostVectors recoverPositions(const SparseRows& matrix, const MatrixStructure& structure,
                             const ElementSet& elements);

}  // namespace MueLuAMGe
