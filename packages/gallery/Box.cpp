#include "gallery/Box.hpp"

#include <optional>

#include "gallery/LatticeElement.hpp"
#include "gallery/Random.hpp"

namespace MueLuAMGe::Gallery {
namespace {

Point meanPosition(const LatticeNode* nodes, int count) {
  Point mean{};
  for (int a = 0; a < count; ++a) {
    for (int axis = 0; axis < 3; ++axis) mean[axis] += nodes[a].position[axis] / count;
  }
  return mean;
}

void listUnknowns(const LatticeNode* nodes, int count, int perNode, std::vector<GlobalIndex>& ids) {
  ids.clear();
  for (int a = 0; a < count; ++a) {
    // An eliminated node has the number -1, so that all its ids are negative too.
    for (int c = 0; c < perNode; ++c) ids.push_back(nodes[a].number * perNode + c);
  }
}

void addNodeRows(const Box& box, const LatticeNode& node, Problem& problem) {
  for (int component = 0; component < problem.unknownsPerNode; ++component) {
    const GlobalIndex id = node.number * problem.unknownsPerNode + component;
    problem.rhs.rows.push_back(id);
    problem.rhs.values.push_back(Random(box.seed)[kLoadStream][id].normal());
    problem.coordinates.rows.push_back(id);
    problem.coordinates.values.insert(problem.coordinates.values.end(), node.position.begin(),
                                      node.position.begin() + box.dimension());
    if (box.held && box.held(node.position, component)) problem.fixed.push_back(id);
  }
}

template <class Coefficient>
Problem discretize(const Box& box, int perNode,
                   const std::function<Coefficient(const Cell&)>& coefficientOf, Share share) {
  const Lattice lattice(box);
  const IndexRange cells = cellsOfShare(box, share);
  LatticeElement element(box);
  const int count = element.nodeCount();

  Problem problem;
  problem.unknowns = lattice.nodeCount() * perNode;
  problem.unknownsPerNode = perNode;
  problem.rhs.columns = 1;
  problem.coordinates.columns = box.dimension();
  problem.elements.reserve(cells.size() * (box.tetrahedra ? 12 : 1),
                           static_cast<std::size_t>(count) * perNode);

  std::vector<LatticeNode> nodes;
  std::vector<GlobalIndex> ids;
  std::vector<double> matrix;
  std::optional<Coefficient> previous;
  if (lattice.isUniform()) {
    lattice.elementNodes({0, 0, 0}, nodes);
    element.moveTo(nodes.data());
  }
  cells.forEach([&](const Index& cell) {
    lattice.elementNodes(cell, nodes);
    for (std::size_t first = 0; first < nodes.size(); first += count) {
      const Coefficient coefficient = coefficientOf({cell, meanPosition(&nodes[first], count)});
      if (!lattice.isUniform()) element.moveTo(&nodes[first]);
      if (!(lattice.isUniform() && previous == coefficient))
        matrix = element.stiffness(coefficient);
      previous = coefficient;
      listUnknowns(&nodes[first], count, perNode, ids);
      problem.elements.add(ids, matrix);
    }
    lattice.ownNodes(cell, nodes);
    for (const LatticeNode& node : nodes) addNodeRows(box, node, problem);
  });
  return problem;
}

}  // namespace

Elasticity planeStress(const Elasticity& material) {
  const double nu = material.poisson;
  return {material.young * (1 + 2 * nu) / ((1 + nu) * (1 + nu)), nu / (1 + nu)};
}

Tensor isotropic(double conductivity) {
  return {{{conductivity, 0, 0}, {0, conductivity, 0}, {0, 0, conductivity}}};
}

Tensor along(const Point& direction, double across) {
  const auto& [x, y, z] = direction;
  const double scale = (1 - across) / (x * x + y * y + z * z);
  Tensor tensor = isotropic(across);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) tensor[i][j] += scale * (direction[i] * direction[j]);
  }
  return tensor;
}

Problem diffusion(const Box& box, const std::function<Tensor(const Cell&)>& tensor, Share share) {
  return discretize(box, 1, tensor, share);
}

Problem diffusion(const Box& box, const Tensor& tensor, Share share) {
  return discretize<Tensor>(
      box, 1, [&](const Cell&) { return tensor; }, share);
}

Problem elasticity(const Box& box, const std::function<Elasticity(const Cell&)>& material,
                   Share share) {
  return discretize(box, box.dimension(), material, share);
}

Problem elasticity(const Box& box, const Elasticity& material, Share share) {
  return discretize<Elasticity>(
      box, box.dimension(), [&](const Cell&) { return material; }, share);
}

}  // namespace MueLuAMGe::Gallery
