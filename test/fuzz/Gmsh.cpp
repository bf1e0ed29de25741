#include "io/Gmsh.hpp"

#include "Fuzz.hpp"
#include "io/Text.hpp"

void parseFuzzInput(const std::string& bytes) {
  const MueLuAMGe::Mesh mesh = MueLuAMGe::parseGmsh(MueLuAMGe::decodeText(bytes, "in"), "in");
  for (const MueLuAMGe::Cell& cell : mesh.cells) {
    for (int i = 0; i < cell.type->nodes; ++i)
      static_cast<void>(mesh.points.at(mesh.nodes(cell)[i]));
    static_cast<void>(mesh.groupSets.at(cell.groupSet));
  }
}
