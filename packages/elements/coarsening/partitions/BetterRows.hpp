#pragma once

#include <optional>

#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// The ids of the rows that this rank should have instead, or nothing if the partition will do.
/// Nodes and aggregates end at a rank's boundary, so it will not if it is scattered, or cuts many
/// nodes or stiff couplings, as in stiffPairs(). So many consecutive rows stay together, and in
/// their order. Collective.
std::optional<std::vector<GlobalIndex>> betterRows(const SparseRows& matrix, int together,
                                                   double joinThreshold);

}  // namespace MueLuAMGe
