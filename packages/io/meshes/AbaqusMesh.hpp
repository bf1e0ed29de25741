#pragma once

#include <string>
#include <string_view>

#include "io/Notes.hpp"
#include "io/meshes/AbaqusLines.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

bool looksLikeAbaqusMesh(std::string_view text);

/// The mesh in an input file of Abaqus or CalculiX, whose sets and surfaces become groups. Its
/// points are in the order of their labels, instance after instance.
Mesh parseAbaqusMesh(std::string text, const std::string& name, const IncludeReader& include,
                     Notes& notes);

}  // namespace MueLuAMGe
