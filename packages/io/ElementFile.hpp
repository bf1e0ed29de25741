#pragma once

#include <string>

#include "io/Notes.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe {

class ZipArchive;

/// Reads an element file (.npz); docs/reference/files.md lists its arrays. Throws InputError.
Problem readElementFile(const ZipArchive& archive, Notes& notes);
/// The same, where nobody reads the notes.
Problem readElementFile(const std::string& path);

/// Writes the elements, constraints, fixed unknowns and right-hand sides. The latter must list all
/// unknowns in order, if present.
void writeElementFile(const std::string& path, const Problem& problem);

}  // namespace MueLuAMGe
