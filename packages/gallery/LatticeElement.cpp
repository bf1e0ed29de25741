#include "gallery/LatticeElement.hpp"

#include <numeric>

#include "gallery/mesh/CellMatrix.hpp"

namespace MueLuAMGe::Gallery {

LatticeElement::LatticeElement(const Box& box) {
  const int side = box.order + 1;
  const bool isFlat = box.dimension() == 2;
  const IndexRange grid{{0, 0, 0}, {side, side, isFlat ? 1 : side}};
  const CellType* type =
      box.tetrahedra
          ? findCellType(CellShape::Tetrahedron, 4)
          : findCellType(isFlat ? CellShape::Quadrilateral : CellShape::Hexahedron, grid.size());
  mesh_.dimension = box.dimension();
  mesh_.cells = {{type, 0, 0, 0}};
  mesh_.points.resize(type->nodes);
  mesh_.cellNodes.resize(type->nodes);
  std::iota(mesh_.cellNodes.begin(), mesh_.cellNodes.end(), 0);
  if (box.tetrahedra) return;

  std::vector<Point> nodes;
  grid.forEach([&](const Index& index) {
    Point& node = nodes.emplace_back();
    for (int d = 0; d < box.dimension(); ++d) node[d] = (2.0 * index[d] - box.order) / box.order;
  });
  // The Gauss rule with as many points as nodes.
  quadrature_.useBasis(*type, tabulate(*type, nodes, 2 * box.order));
}

void LatticeElement::moveTo(const LatticeNode* nodes) {
  for (int a = 0; a < nodeCount(); ++a) mesh_.points[a] = nodes[a].position;
  quadrature_.moveTo(mesh_, mesh_.cells[0]);
}

std::vector<double> LatticeElement::stiffness(const Tensor& tensor) const {
  return diffusionMatrix(quadrature_, {tensor});
}

std::vector<double> LatticeElement::stiffness(const Elasticity& material) const {
  return elasticityMatrix(quadrature_, isotropicSolid(material.young, material.poisson),
                          mesh_.dimension, false);
}

}  // namespace MueLuAMGe::Gallery
