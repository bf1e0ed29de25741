#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "gallery/mesh/CellQuadrature.hpp"
#include "gallery/mesh/MeshProblem.hpp"
#include "gallery/mesh/PlainSolver.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// The cells that fill a unit box, each by its corners; bit d of a corner is its coordinate d.
std::vector<std::vector<int>> cellsOfBox(CellShape shape) {
  switch (shape) {
    case CellShape::Line:
      return {{0, 1}};
    case CellShape::Triangle:
      return {{0, 1, 3}, {0, 3, 2}};
    case CellShape::Quadrilateral:
      return {{0, 1, 3, 2}};
    case CellShape::Hexahedron:
      return {{0, 1, 3, 2, 4, 5, 7, 6}};
    case CellShape::Prism:
      return {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}};
    case CellShape::Pyramid:
      return {{0, 1, 3, 2, 7}, {0, 4, 5, 1, 7}, {0, 2, 6, 4, 7}};
    default:
      return {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}};
  }
}

/// Exact enough that neighbours agree on it.
Point centreOf(std::string_view node, const std::vector<int>& corners, const Point& origin) {
  Point centre = origin;
  for (int d = 0; d < 3; ++d) {
    double sum = 0;
    for (const char corner : node) sum += corners[corner - '0'] >> d & 1;
    centre[d] = (6 * origin[d] + 6 * sum / static_cast<double>(node.size())) / 6;
  }
  return centre;
}

/// n boxes along each axis, bent smoothly so that the cells are curved.
Mesh bentBox(const CellType& type, int n) {
  Mesh mesh;
  mesh.dimension = type.dimension;
  mesh.groupSets = {{}};
  std::map<Point, std::size_t> numbers;
  for (int box = 0; box < std::pow(n, type.dimension); ++box) {
    const Point origin{1.0 * (box % n), std::floor(box % (n * n) / (1.0 * n)),
                       std::floor(box / (1.0 * n * n))};
    for (const std::vector<int>& corners : cellsOfBox(type.shape)) {
      mesh.cells.push_back({&type, box, mesh.cellNodes.size(), 0});
      for (const std::string_view node : nodeNames(type)) {
        const Point p = centreOf(node, corners, origin);
        const auto [place, isNew] = numbers.try_emplace(p, mesh.points.size());
        if (isNew)
          mesh.points.push_back({p[0] / n + 0.1 * std::sin(2 * p[1] / n), p[1] / n, p[2] / n});
        mesh.cellNodes.push_back(place->second);
      }
    }
  }
  return mesh;
}

/// u = a sin(w . x), for which the load is b sin(w . x).
struct PlaneWave {
  Point w{2, 1, -1.5};
  Point a{1, 0.5, 2};
  Point b{};
  MeshModel model;

  PlaneWave(Physics physics, int dimension) {
    for (int d = dimension; d < 3; ++d) w[d] = 0;
    model.physics = physics;
    model.loads = {{"", {{physics == Physics::kDiffusion ? "q" : "x", 0}}}};
    if (physics == Physics::kDiffusion) {
      model.materials = {{"", {{"kxx", 2}, {"kxy", 0.5}}}};
      b[0] = dot(w, w) + w[0] * w[0] + w[0] * w[1];
    } else {
      model.materials = {{"", {{"E", 2.6}, {"nu", 0.3}}}};  // mu = 1, lambda = 1.5
      for (int d = 0; d < 3; ++d) b[d] = dot(w, w) * a[d] + 2.5 * dot(w, a) * w[d];
    }
  }
};

/// Calls visit(cell's nodes, quadrature, point, sin(w . x)) for every cubature point.
template <class Visit>
void forEachPoint(const Mesh& mesh, const Point& w, const Visit& visit) {
  CellQuadrature quadrature;
  for (const Cell& cell : mesh.cells) {
    quadrature.moveTo(mesh, cell);
    for (int q = 0; q < quadrature.points(); ++q) {
      double phase = 0;
      for (int i = 0; i < quadrature.nodes(); ++i) {
        phase += quadrature.value(q, i) * dot(w, mesh.points[mesh.nodes(cell)[i]]);
      }
      visit(mesh.nodes(cell), quadrature, q, std::sin(phase));
    }
  }
}

double l2Error(const Mesh& mesh, const PlaneWave& wave) {
  Problem problem = makeMeshProblem(mesh, wave.model).problem;
  const int k = problem.unknownsPerNode;
  forEachPoint(mesh, wave.w, [&](const std::size_t* nodes, const auto& cell, int q, double sine) {
    for (int i = 0; i < cell.nodes() * k; ++i) {
      problem.rhs.values[nodes[i / k] * k + i % k] +=
          cell.weight(q) * cell.value(q, i / k) * wave.b[i % k] * sine;
    }
  });
  std::vector<double> u(problem.unknowns, 0.0);
  for (const GlobalIndex i : problem.fixed)
    u[i] = wave.a[i % k] * std::sin(dot(wave.w, mesh.points[i / k]));
  u = solvePlainly(problem, u);
  double sum = 0;
  forEachPoint(mesh, wave.w, [&](const std::size_t* nodes, const auto& cell, int q, double sine) {
    for (int c = 0; c < k; ++c) {
      double error = wave.a[c] * sine;
      for (int i = 0; i < cell.nodes(); ++i) error -= cell.value(q, i) * u[nodes[i] * k + c];
      sum += cell.weight(q) * error * error;
    }
  });
  return std::sqrt(sum);
}

void expectOptimalOrder(Physics physics, int lowestDimension) {
  for (const CellType& type : kCellTypes) {
    if (type.dimension < lowestDimension) continue;
    const PlaneWave wave(physics, type.dimension);
    // Cubic solids are slow in the plain solver, so they stay short of the asymptotic range.
    const bool isCoarse = type.order == 3 && type.dimension == 3 && physics == Physics::kElasticity;
    const int n = type.order == 1 ? 4 : isCoarse ? 1 : 2;
    const double order =
        std::log2(l2Error(bentBox(type, n), wave) / l2Error(bentBox(type, 2 * n), wave));
    EXPECT_GT(order, type.order + (isCoarse ? 0.5 : 0.8)) << type.name;
  }
}

}  // namespace

TEST(Convergence, TensorDiffusionReachesTheOptimalOrderOnEveryCellType) {
  expectOptimalOrder(Physics::kDiffusion, 1);
}

TEST(Convergence, ElasticityReachesTheOptimalOrderOnEveryCellType) {
  expectOptimalOrder(Physics::kElasticity, 2);
}

}  // namespace MueLuAMGe::Testing
