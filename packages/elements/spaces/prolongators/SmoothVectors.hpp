#pragma once

#include "elements/level/BlockSystem.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Takes vectors from the rows to the owned unknowns, with zero on the fixed ones and 1 as the
/// largest entry. Those that are zero everywhere stay so; if all are, it throws InputError.
/// Collective.
std::vector<Vector> normalizedVectors(const BlockSystem& system,
                                      const std::vector<std::vector<double>>& onRows);

/// Where a lone constant is given for what the matrix shows to be a system, one constant for each
/// component of the nodes; otherwise the vectors as they are. Collective.
std::vector<Vector> splitByComponent(const BlockSystem& system, std::vector<Vector> vectors);

}  // namespace MueLuAMGe
