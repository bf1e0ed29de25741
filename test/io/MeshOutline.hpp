#pragma once

#include <cmath>
#include <set>
#include <sstream>

#include "io/Files.hpp"

namespace MueLuAMGe::Testing {

/// Each cell's type, groups and points, whatever the numbering.
inline std::multiset<std::string> outline(const Mesh& mesh) {
  std::multiset<std::string> cells;
  for (const Cell& cell : mesh.cells) {
    std::ostringstream text;
    text << cell.type->name;
    for (const PhysicalGroup& group : mesh.groups) {
      if (mesh.isIn(cell, group)) text << " in " << group.number << group.name;
    }
    for (int i = 0; i < cell.type->nodes; ++i) {
      for (const double x : mesh.points[mesh.nodes(cell)[i]]) text << ' ' << std::lround(x * 1e9);
    }
    cells.insert(text.str());
  }
  return cells;
}

/// The centre of the nodes of each cell in the groups of a name.
inline std::multiset<Point> centresOf(const Mesh& mesh, const std::string& name) {
  std::multiset<Point> centres;
  for (const PhysicalGroup& group : mesh.groups) {
    for (const Cell& cell : mesh.cells) {
      if (group.name != name || !mesh.isIn(cell, group)) continue;
      Point centre{};
      for (int d = 0; d < 3; ++d) {
        for (int i = 0; i < cell.type->nodes; ++i) centre[d] += mesh.points[mesh.nodes(cell)[i]][d];
        centre[d] = std::round(100 * centre[d] / cell.type->nodes) / 100;
      }
      centres.insert(centre);
    }
  }
  return centres;
}

}  // namespace MueLuAMGe::Testing
