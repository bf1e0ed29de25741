#pragma once

#include <string>
#include <string_view>

#include "io/Notes.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

bool looksLikeGmsh(std::string_view text);

/// A mesh in Gmsh's format 2.2 or 4.1, ASCII or binary. Its points are in the order of their tags;
/// those that no cell of the body uses are dropped. `name` is for messages.
Mesh parseGmsh(std::string_view text, const std::string& name, Notes& notes);

}  // namespace MueLuAMGe
