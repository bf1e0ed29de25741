#pragma once

#include "io/output/Vtu.hpp"

namespace MueLuAMGe {

/// Writes the body as Exodus II with one time step: a block for each lowest group number and type
/// of cell, and a node set for each group of the boundary. Cubic cells keep only their corners.
void writeExodus(const std::string& path, const Mesh& mesh, const std::vector<PointField>& fields);

}  // namespace MueLuAMGe
