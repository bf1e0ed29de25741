#pragma once

#include <cstddef>
#include <string>
#include <variant>

#include "io/DenseTable.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

struct InputFile {
  std::string format;  ///< its name, for people
  std::variant<Problem, Mesh> content;
};

/// Reads a problem or a mesh, in whichever format the content shows. Throws InputError.
InputFile readInputFile(const std::string& path);

/// Reads a table of at most `maxRows` rows from a .npy or Matrix Market file.
DenseTable readTableFile(const std::string& path, std::size_t maxRows);

}  // namespace MueLuAMGe
