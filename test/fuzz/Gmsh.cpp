#include "io/meshes/Gmsh.hpp"

#include "Fuzz.hpp"
#include "MeshCheck.hpp"
#include "io/text/Text.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::Notes notes;
  checkMesh(MueLuAMGe::parseGmsh(MueLuAMGe::decodeText(bytes, "in"), "in", notes));
}
