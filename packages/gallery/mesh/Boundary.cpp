#include "gallery/mesh/Boundary.hpp"

#include <algorithm>

namespace MueLuAMGe {

std::vector<OuterSide> outerSides(const Mesh& mesh) {
  std::vector<OuterSide> sides;
  for (const Cell& cell : mesh.cells) {
    if (!mesh.isBody(cell)) continue;
    for (const std::string_view corners : sideNames(*cell.type)) {
      OuterSide side{{}, &cell, corners};
      std::transform(corners.begin(), corners.end(), side.key.begin(),
                     [&](char corner) { return mesh.nodes(cell)[corner - '0'] + 1; });
      // A prism or a pyramid may be written as a hexahedron that repeats nodes.
      std::sort(side.key.rbegin(), side.key.rend());
      const auto end = std::unique(side.key.begin(), side.key.end());
      std::fill(end, side.key.end(), 0);
      if (side.key[mesh.dimension - 1] != 0) sides.push_back(side);
    }
  }
  std::sort(sides.begin(), sides.end(), [](const auto& a, const auto& b) { return a.key < b.key; });
  std::vector<OuterSide> outer;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (i > 0 && sides[i - 1].key == sides[i].key) continue;
    if (i + 1 == sides.size() || sides[i + 1].key != sides[i].key) outer.push_back(sides[i]);
  }
  return outer;
}

std::vector<std::size_t> outerNodes(const Mesh& mesh) {
  std::vector<std::size_t> nodes;
  for (const OuterSide& side : outerSides(mesh)) {
    const std::vector<std::string_view> names = nodeNames(*side.cell->type);
    for (std::size_t n = 0; n < names.size(); ++n) {
      if (names[n].find_first_not_of(side.corners) != std::string_view::npos) continue;
      nodes.push_back(mesh.nodes(*side.cell)[n]);
    }
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace MueLuAMGe
