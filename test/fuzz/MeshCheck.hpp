#pragma once

#include "problem/Mesh.hpp"

/// Throws std::out_of_range, which is a finding, if the mesh refers to what it does not have.
inline void checkMesh(const MueLuAMGe::Mesh& mesh) {
  for (const MueLuAMGe::Cell& cell : mesh.cells) {
    for (int i = 0; i < cell.type->nodes; ++i)
      static_cast<void>(mesh.points.at(mesh.nodes(cell)[i]));
    static_cast<void>(mesh.groupSets.at(cell.groupSet));
  }
}
