#pragma once

#include <vector>

namespace MueLuAMGe {

/// The positions of a rank's nodes, axis by axis.
using Positions = std::vector<std::vector<double>>;

/// Functions by their values at a rank's nodes.
using NodalFunctions = std::vector<std::vector<double>>;

/// The constant, and each coordinate.
NodalFunctions linearFunctions(const Positions& positions);

/// The cosine and the sine of k d·x, for directions d that are spread over half of the sphere.
NodalFunctions planeWaves(const Positions& positions, double wavenumber, int directions);

}  // namespace MueLuAMGe
