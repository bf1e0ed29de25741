// The only file that includes Intrepid2, which compiles slowly.

#include "gallery/mesh/ReferenceCell.hpp"

#include <Intrepid2_DefaultCubatureFactory.hpp>
#include <Intrepid2_HGRAD_HEX_C1_FEM.hpp>
#include <Intrepid2_HGRAD_HEX_C2_FEM.hpp>
#include <Intrepid2_HGRAD_QUAD_C1_FEM.hpp>
#include <Intrepid2_HGRAD_QUAD_C2_FEM.hpp>
#include <Intrepid2_HGRAD_TET_C1_FEM.hpp>
#include <Intrepid2_HGRAD_TET_C2_FEM.hpp>
#include <Intrepid2_HGRAD_TRI_C1_FEM.hpp>
#include <Intrepid2_HGRAD_TRI_C2_FEM.hpp>
#include <Intrepid2_HGRAD_WEDGE_C1_FEM.hpp>
#include <Intrepid2_HGRAD_WEDGE_C2_FEM.hpp>
#include <bitset>
#include <memory>

namespace MueLuAMGe {
namespace {

using HostDevice = Kokkos::Device<Kokkos::DefaultHostExecutionSpace, Kokkos::HostSpace>;
using HostArray = Kokkos::DynRankView<double, HostDevice>;
using HostBasis = Intrepid2::Basis<HostDevice, double, double>;

template <class Linear, class Quadratic>
std::unique_ptr<HostBasis> basisOfOrder(const CellType& type) {
  if (type.nodes == type.corners) return std::make_unique<Linear>();
  return std::make_unique<Quadratic>();
}

/// A line is taken as the first edge of a triangle, which saves compiling a general line basis.
std::unique_ptr<HostBasis> fullBasis(const CellType& type) {
  namespace I2 = Intrepid2;
  using D = HostDevice;
  switch (type.shape) {
    case CellShape::Quadrilateral:
      return basisOfOrder<I2::Basis_HGRAD_QUAD_C1_FEM<D>, I2::Basis_HGRAD_QUAD_C2_FEM<D>>(type);
    case CellShape::Tetrahedron:
      return basisOfOrder<I2::Basis_HGRAD_TET_C1_FEM<D>, I2::Basis_HGRAD_TET_C2_FEM<D>>(type);
    case CellShape::Hexahedron:
      return basisOfOrder<I2::Basis_HGRAD_HEX_C1_FEM<D>, I2::Basis_HGRAD_HEX_C2_FEM<D>>(type);
    case CellShape::Prism:
      return basisOfOrder<I2::Basis_HGRAD_WEDGE_C1_FEM<D>, I2::Basis_HGRAD_WEDGE_C2_FEM<D>>(type);
    default:
      return basisOfOrder<I2::Basis_HGRAD_TRI_C1_FEM<D>, I2::Basis_HGRAD_TRI_C2_FEM<D>>(type);
  }
}

/// Enough for the patch test on curved cells. The rules of degree 3 and 4 on tetrahedra have
/// negative weights, which could make an element matrix indefinite.
int cubatureDegree(const CellType& type) {
  if (type.nodes > type.corners) return 5;
  return type.corners == type.dimension + 1 ? 1 : 2;
}

HostArray cubaturePoints(const CellType& type, const HostBasis& basis,
                         std::vector<double>& weights) {
  const shards::CellTopology topology = basis.getBaseCellTopology();
  const bool isLine = type.shape == CellShape::Line;
  const auto rule = Intrepid2::DefaultCubatureFactory::create<HostDevice, double, double>(
      isLine ? unsigned{shards::Line<>::key} : topology.getBaseKey(), cubatureDegree(type));
  const int count = rule->getNumPoints();
  HostArray points("cubature points", count, type.dimension);
  const HostArray given("cubature weights", count);
  rule->getCubature(points, given);
  for (int q = 0; q < count; ++q) weights.push_back(isLine ? given(q) / 2 : given(q));
  if (!isLine) return points;
  HostArray onEdge("points on an edge", count, 2);
  for (int q = 0; q < count; ++q) onEdge(q, 0) = (points(q, 0) + 1) / 2;
  return onEdge;
}

/// The corners at whose centre the node of each basis function lies. Intrepid2 numbers the corners
/// as Gmsh does, and gives them the first functions.
std::vector<CornerSet> cornersOfFunctions(const CellType& type, const HostBasis& basis) {
  const auto dimension = static_cast<int>(basis.getBaseCellTopology().getDimension());
  const HostArray nodes("nodes", basis.getCardinality(), dimension);
  basis.getDofCoords(nodes);
  CellType full = type;
  if (type.shape != CellShape::Line) full.nodes = basis.getCardinality();
  std::vector<CornerSet> result(basis.getCardinality(), 0);
  for (const CornerSet set : nodeCorners(full)) {
    for (int f = 0; f < basis.getCardinality(); ++f) {
      double distance = 0;
      for (int d = 0; d < dimension; ++d) {
        double sum = 0;
        for (int c = 0; c < type.corners; ++c) sum += (set >> c & 1) * (nodes(c, d) - nodes(f, d));
        distance += std::abs(sum);
      }
      if (distance < 1e-12) result[f] = set;
    }
  }
  return result;
}

/// The value of a node's function at a node of the full basis. Serendipity cells lack the centres
/// of faces and of the cell, where their functions are fixed by those at corners and edges.
double valueAtFullNode(CornerSet node, CornerSet fullNode, bool cellHasFullNode) {
  if (cellHasFullNode || (node & ~fullNode) != 0) return node == fullNode ? 1 : 0;
  if (std::bitset<8>(node).count() == 1) return -0.25;
  return 2.0 / static_cast<double>(std::bitset<8>(fullNode).count());
}

}  // namespace

ReferenceCell tabulate(const CellType& type) {
  if (type.shape == CellShape::Point) return {{1}, {1}, {Point{}}};
  const std::unique_ptr<HostBasis> basis = fullBasis(type);
  ReferenceCell cell;
  const HostArray points = cubaturePoints(type, *basis, cell.weights);
  const HostArray values("values", basis->getCardinality(), points.extent(0));
  const HostArray gradients("gradients", basis->getCardinality(), points.extent(0),
                            points.extent(1));
  basis->getValues(values, points, Intrepid2::OPERATOR_VALUE);
  basis->getValues(gradients, points, Intrepid2::OPERATOR_GRAD);

  const std::vector<CornerSet> nodes = nodeCorners(type);
  const std::vector<CornerSet> fullNodes = cornersOfFunctions(type, *basis);
  for (std::size_t q = 0; q < cell.weights.size(); ++q) {
    for (const CornerSet node : nodes) {
      double& value = cell.values.emplace_back();
      Point& gradient = cell.gradients.emplace_back();
      for (std::size_t f = 0; f < fullNodes.size(); ++f) {
        const bool isNode = std::count(nodes.begin(), nodes.end(), fullNodes[f]) > 0;
        const double share = valueAtFullNode(node, fullNodes[f], isNode);
        value += share * values(f, q);
        for (int d = 0; d < type.dimension; ++d) gradient[d] += share * gradients(f, q, d);
      }
    }
  }
  return cell;
}

}  // namespace MueLuAMGe
