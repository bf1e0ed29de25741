#include "problem/Mesh.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe {

int Mesh::spannedAxes() const {
  Point extent{};
  for (const Point& point : points) {
    for (int d = 0; d < 3; ++d) extent[d] = std::max(extent[d], std::abs(point[d] - points[0][d]));
  }
  const double flat = 1e-12 * std::hypot(extent[0], extent[1], extent[2]);
  int axes = 3;
  while (axes > dimension && extent[axes - 1] <= flat) --axes;
  return axes;
}

bool Mesh::isIn(const Cell& cell, const PhysicalGroup& group) const {
  const std::vector<std::int64_t>& numbers = groupSets[cell.groupSet];
  return cell.type->dimension == group.dimension &&
         std::binary_search(numbers.begin(), numbers.end(), group.number);
}

}  // namespace MueLuAMGe
