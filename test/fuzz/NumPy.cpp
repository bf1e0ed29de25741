#include "Arrays.hpp"
#include "Fuzz.hpp"
#include "io/ElementFile.hpp"

void parseFuzzInput(const std::string& bytes) {
  const std::string path =
      zipArrays(bytes, {"element_dofs", "element_matrices", "rhs", "dirichlet_dofs", "coordinates",
                        "element_offsets", "nullspace"});
  if (path.empty()) {
    MueLuAMGe::parseNpy(bytes, "in");
  } else {
    MueLuAMGe::readElementFile(path);
  }
}
