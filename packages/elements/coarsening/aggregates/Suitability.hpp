#pragma once

#include "elements/coarsening/aggregates/Pairwise.hpp"
#include "elements/level/BlockSystem.hpp"

namespace MueLuAMGe {

constexpr const char* kOneVectorOnly =
    "aligned aggregates reproduce one smooth vector, but this problem has several equations or "
    "null vectors, as elasticity has; use the method spectral";

/// Refuses a system of equations, which it tells by its nodes: nearly all have several unknowns,
/// and moving the first of each costs no energy. Returns a warning if the vector is far from
/// smooth, and otherwise nothing. Collective.
std::string checkSuitability(const SparseRows& matrix, const BlockSystem& system,
                             const SmoothVector& vector, const std::vector<bool>& leftOut);

}  // namespace MueLuAMGe
