// The only file that includes Intrepid2, which compiles slowly.

#include <Intrepid2_DefaultCubatureFactory.hpp>

#include "gallery/mesh/ReferenceCell.hpp"

namespace MueLuAMGe {
namespace {

using HostDevice = Kokkos::Device<Kokkos::DefaultHostExecutionSpace, Kokkos::HostSpace>;
using HostArray = Kokkos::DynRankView<double, HostDevice>;

/// In the order of CellShape. A pyramid is a hexahedron whose top has shrunk to a point.
constexpr std::array<unsigned, 8> kTopologyKeys{
    shards::Node::key,          shards::Line<>::key,
    shards::Triangle<>::key,    shards::Quadrilateral<>::key,
    shards::Tetrahedron<>::key, shards::Hexahedron<>::key,
    shards::Wedge<>::key,       shards::Hexahedron<>::key};

}  // namespace

ReferenceCell cubatureFor(const CellType& type, int degree) {
  if (type.shape == CellShape::Point) return {{Point{}}, {1}, {}, {}};
  const auto rule = Intrepid2::DefaultCubatureFactory::create<HostDevice, double, double>(
      kTopologyKeys[static_cast<int>(type.shape)], degree);
  const HostArray points("cubature points", rule->getNumPoints(), type.dimension);
  const HostArray weights("cubature weights", rule->getNumPoints());
  rule->getCubature(points, weights);
  ReferenceCell cubature;
  for (int q = 0; q < rule->getNumPoints(); ++q) {
    Point& point = cubature.points.emplace_back();
    double& weight = cubature.weights.emplace_back(weights(q));
    for (int d = 0; d < type.dimension; ++d) point[d] = points(q, d);
    if (type.shape != CellShape::Pyramid) continue;
    const double width = (1 - point[2]) / 2;
    point = {point[0] * width, point[1] * width, 1 - width};
    weight *= width * width / 2;
  }
  return cubature;
}

}  // namespace MueLuAMGe
