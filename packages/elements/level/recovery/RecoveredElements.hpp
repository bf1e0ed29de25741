#pragma once

#include <optional>

#include "elements/level/BlockSystem.hpp"
#include "elements/level/ElementSet.hpp"
#include "elements/level/HostVectors.hpp"

namespace MueLuAMGe {

/// Semidefinite elements that have the given vectors, on the rows, in their null space, and whose
/// sum resembles the matrix. The system's nodes must be points, as in MatrixStructure. Empty on all
/// ranks if no such elements are found. Collective.
std::optional<ElementSet> recoverElements(const BlockSystem& system, HostVectors vectors);

}  // namespace MueLuAMGe
