#pragma once

#include <string>

#include "gallery/mesh/MeshProblem.hpp"

namespace MueLuAMGe::Cli {

/// Reads "GROUP:name=value,name,...", "GROUP" or "name=value,...". A text that is the name of a
/// group is taken as such, whatever characters it has.
GroupValues parseGroupValues(const std::string& text, const Mesh& mesh);

}  // namespace MueLuAMGe::Cli
