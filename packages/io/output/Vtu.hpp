#pragma once

#include <string>
#include <vector>

#include "io/DenseTable.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

struct PointField {
  std::string name;
  DenseTable table;  ///< a row per point; two columns are padded to a vector of three
};

/// Writes the body of the mesh, with each cell's lowest group number, for ParaView, VisIt or
/// meshio.
void writeVtu(const std::string& path, const Mesh& mesh, const std::vector<PointField>& fields);

}  // namespace MueLuAMGe
