#include "problem/Mesh.hpp"

#include <algorithm>

namespace MueLuAMGe {
namespace {

struct ShapeOutline {
  std::string_view nodes;
  std::string_view sides;
};

/// In the order of CellShape.
constexpr std::array<ShapeOutline, 7> kShapeOutlines{{
    {"0", ""},
    {"0 1 01", "0 1"},
    {"0 1 2 01 12 20", "01 12 20"},
    {"0 1 2 3 01 12 23 30 0123", "01 12 23 30"},
    {"0 1 2 3 01 12 02 03 23 13", "012 013 023 123"},
    {"0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567",
     "0123 0145 0347 1256 2367 4567"},
    {"0 1 2 3 4 5 01 02 03 12 14 25 34 35 45 0134 0235 1245", "012 345 0134 0235 1245"},
}};

}  // namespace

std::vector<CornerSet> cornerSets(std::string_view list) {
  std::vector<CornerSet> sets(list.empty() ? 0 : 1, 0);
  for (const char digit : list) {
    if (digit == ' ') {
      sets.push_back(0);
    } else {
      sets.back() |= 1U << (digit - '0');
    }
  }
  return sets;
}

std::vector<CornerSet> nodeCorners(const CellType& type) {
  std::vector<CornerSet> sets = cornerSets(kShapeOutlines[static_cast<int>(type.shape)].nodes);
  sets.resize(type.nodes);
  return sets;
}

std::vector<CornerSet> sideCorners(const CellType& type) {
  return cornerSets(kShapeOutlines[static_cast<int>(type.shape)].sides);
}

bool Mesh::isIn(const Cell& cell, const PhysicalGroup& group) const {
  const std::vector<std::int64_t>& numbers = groupSets[cell.groupSet];
  return cell.type->dimension == group.dimension &&
         std::binary_search(numbers.begin(), numbers.end(), group.number);
}

}  // namespace MueLuAMGe
