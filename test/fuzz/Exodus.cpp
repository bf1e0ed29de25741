// Only the classic forms of netCDF: the same code of ours reads netCDF-4, but through HDF5.

#include "io/meshes/Exodus.hpp"

#include "Fuzz.hpp"
#include "MeshCheck.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::Notes notes;
  if (bytes.rfind("CDF", 0) == 0) checkMesh(MueLuAMGe::parseExodus(bytes, "in", notes));
}
