#pragma once

#include <string>
#include <vector>

#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// Adds a note on each sign that the mesh is not the body that was meant: parts that touch but
/// share no nodes, or a surface without its volume.
void noteMeshMistakes(const Mesh& mesh, std::vector<std::string>& notes);

}  // namespace MueLuAMGe
