#pragma once

#include <cstddef>
#include <string>
#include <variant>

#include "io/DenseTable.hpp"
#include "io/Notes.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

struct InputFile {
  std::string format;  ///< its name, for people
  std::variant<Problem, Mesh> content;
  Notes notes;
};

/// Reads a problem or a mesh, in whichever format the content shows. Throws InputError.
InputFile readInputFile(const std::string& path);

/// Reads a table with a row for each of so many unknowns, or for each of their nodes, from a .npy,
/// Matrix Market, text or CSV file.
DenseTable readTableFile(const std::string& path, std::size_t unknowns, Notes& notes);

}  // namespace MueLuAMGe
