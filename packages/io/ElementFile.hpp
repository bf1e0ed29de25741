#pragma once

#include <string>

#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// Reads an element file (.npz); docs/files.md lists its arrays. Throws InputError.
Problem readElementFile(const std::string& path);

/// Writes the elements, fixed unknowns and right-hand sides. The latter must list all unknowns in
/// order, if present.
void writeElementFile(const std::string& path, const Problem& problem);

}  // namespace MueLuAMGe
