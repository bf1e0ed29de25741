#pragma once

#include <string>

#include "elements/Problem.hpp"

namespace MueLuAMGe {

/// Reads an element file (.npz); docs/files.md lists its arrays. Throws InputError.
Problem readElementFile(const std::string& path);

}  // namespace MueLuAMGe
