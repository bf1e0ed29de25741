#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "problem/Mesh.hpp"

namespace MueLuAMGe {

struct OuterSide {
  std::array<std::size_t, 4> key;  ///< its corner nodes, counted from 1, in falling order
  const Cell* cell;
  std::string_view corners;
};

/// The sides that only one cell of the body has.
std::vector<OuterSide> outerSides(const Mesh& mesh);

/// The nodes on those sides, in ascending order.
std::vector<std::size_t> outerNodes(const Mesh& mesh);

}  // namespace MueLuAMGe
