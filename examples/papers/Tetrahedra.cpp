#include "Tetrahedra.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "gallery/Lattice.hpp"

namespace MueLuAMGe::Papers {
namespace {

using Gallery::Index;
using Gallery::Point;
/// Whole multiples of the four corners of a tetrahedron, which place a node in it.
using Mix = std::array<int, 4>;

/// The tetrahedron whose corners are reached from that of its cube by steps along `axes`.
struct Tetrahedron {
  Index cube;
  Index axes;

  Index place(const Mix& mix) const {
    Index sum{};
    for (int k = 0; k < 3; ++k) {
      for (int corner = 0; corner < 4; ++corner)
        sum[axes[k]] += mix[corner] * (cube[axes[k]] + (corner > k ? 1 : 0));
    }
    return sum;
  }

  /// Of a barycentric coordinate, for cubes of size 1.
  Point gradient(int corner) const {
    Point result{};
    if (corner > 0) result[axes[corner - 1]] = 1;
    if (corner < 3) result[axes[corner]] = -1;
    return result;
  }
};

/// Numbers the nodes by their places, and adds an element for each tetrahedron.
Problem meshCube(int cubes, const std::vector<Mix>& nodes, int components,
                 const std::function<bool(const Point&)>& isFixed,
                 const std::function<std::vector<double>(const Tetrahedron&)>& stiffness) {
  std::vector<Tetrahedron> all;
  std::map<Index, GlobalIndex> numbers;
  Gallery::IndexRange{{0, 0, 0}, {cubes, cubes, cubes}}.forEach([&](const Index& cube) {
    Index axes{0, 1, 2};
    do {
      all.push_back({cube, axes});
      for (const Mix& node : nodes) numbers[all.back().place(node)] = 0;
    } while (std::next_permutation(axes.begin(), axes.end()));
  });

  Problem problem;
  problem.unknownsPerNode = components;
  problem.coordinates.columns = 3;
  const double steps = cubes * (nodes[0][0] + nodes[0][1] + nodes[0][2] + nodes[0][3]);
  for (auto& [place, number] : numbers) {
    const Point x{place[0] / steps, place[1] / steps, place[2] / steps};
    number = problem.unknowns;
    for (int c = 0; c < components; ++c, ++problem.unknowns) {
      problem.coordinates.rows.push_back(problem.unknowns);
      problem.coordinates.values.insert(problem.coordinates.values.end(), x.begin(), x.end());
      if (isFixed(x)) problem.fixed.push_back(problem.unknowns);
    }
  }
  for (const Tetrahedron& tetrahedron : all) {
    std::vector<GlobalIndex> ids;
    for (const Mix& node : nodes) {
      for (int c = 0; c < components; ++c) ids.push_back(numbers[tetrahedron.place(node)] + c);
    }
    problem.elements.add(ids, stiffness(tetrahedron));
  }
  return problem;
}

std::vector<Mix> lagrangeNodes(int order) {
  std::vector<Mix> nodes;
  Gallery::IndexRange{{0, 0, 0}, {order + 1, order + 1, order + 1}}.forEach([&](const Index& i) {
    if (i[0] + i[1] + i[2] <= order)
      nodes.push_back({order - i[0] - i[1] - i[2], i[0], i[1], i[2]});
  });
  return nodes;
}

/// A node's function is the product of (order λ_c - j) / (j + 1) over the corners c and j <
/// node[c].
Point lagrangeGradient(const Tetrahedron& tetrahedron, const Mix& node, int order,
                       const std::array<double, 4>& lambda) {
  double value = 1;
  Point gradient{};
  for (int corner = 0; corner < 4; ++corner) {
    for (int j = 0; j < node[corner]; ++j) {
      const double factor = (order * lambda[corner] - j) / (j + 1);
      for (int a = 0; a < 3; ++a)
        gradient[a] =
            gradient[a] * factor + value * order * tetrahedron.gradient(corner)[a] / (j + 1);
      value *= factor;
    }
  }
  return gradient;
}

/// By the Gauss rule with four points along each axis of a cube that is collapsed onto it.
std::vector<double> laplaceMatrix(const Tetrahedron& tetrahedron, int order, double h) {
  const double near = std::sqrt(3.0 / 7 - 2.0 / 7 * std::sqrt(1.2)) / 2;
  const double far = std::sqrt(3.0 / 7 + 2.0 / 7 * std::sqrt(1.2)) / 2;
  const double points[]{0.5 - far, 0.5 - near, 0.5 + near, 0.5 + far};
  const double outer = (18 - std::sqrt(30.0)) / 72;
  const double weights[]{outer, 0.5 - outer, 0.5 - outer, outer};
  const std::vector<Mix> nodes = lagrangeNodes(order);
  const std::size_t n = nodes.size();
  std::vector<double> matrix(n * n, 0.0);
  Gallery::IndexRange{{0, 0, 0}, {4, 4, 4}}.forEach([&](const Index& q) {
    const double x = points[q[0]];
    const double y = x * points[q[1]];
    const double z = y * points[q[2]];
    const double weight = h * x * y * weights[q[0]] * weights[q[1]] * weights[q[2]];
    std::vector<Point> g;
    g.reserve(n);
    for (const Mix& node : nodes)
      g.push_back(lagrangeGradient(tetrahedron, node, order, {1 - x, x - y, y - z, z}));
    for (std::size_t k = 0; k < n * n; ++k) {
      for (int a = 0; a < 3; ++a) matrix[k] += weight * (g[k / n][a] * g[k % n][a]);
    }
  });
  return matrix;
}

std::vector<double> lameMatrix(const Tetrahedron& tetrahedron, Gallery::Elasticity material,
                               double h) {
  const double mu = material.young / (2 * (1 + material.poisson));
  const double lambda = 2 * mu * material.poisson / (1 - 2 * material.poisson);
  std::vector<double> matrix;
  for (int row = 0; row < 12; ++row) {
    for (int column = 0; column < 12; ++column) {
      const Point g = tetrahedron.gradient(row / 3);
      const Point f = tetrahedron.gradient(column / 3);
      const int a = row % 3;
      const int b = column % 3;
      const double both = a == b ? g[0] * f[0] + g[1] * f[1] + g[2] * f[2] : 0;
      matrix.push_back(h / 6 * (lambda * g[a] * f[b] + mu * (g[b] * f[a] + both)));
    }
  }
  return matrix;
}

}  // namespace

Problem laplaceOnTetrahedra(int cubes, int order) {
  // Turning the axes leaves the matrix as it is.
  std::vector<double> matrix = laplaceMatrix({{0, 0, 0}, {0, 1, 2}}, order, 1.0 / cubes);
  const auto onBoundary = [](const Point& x) {
    return std::any_of(x.begin(), x.end(), [](double t) { return t == 0 || t == 1; });
  };
  return meshCube(cubes, lagrangeNodes(order), 1, onBoundary,
                  [&](const Tetrahedron& /*any*/) { return matrix; });
}

Problem elasticityOnTetrahedra(int cubes,
                               const std::function<Gallery::Elasticity(const Point&)>& material) {
  const std::vector<Mix> nodes{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  return meshCube(
      cubes, nodes, 3, [](const Point& x) { return x[0] == 0; },
      [&](const Tetrahedron& tetrahedron) {
        const Index centre = tetrahedron.place({1, 1, 1, 1});
        const double steps = 4.0 * cubes;
        return lameMatrix(tetrahedron,
                          material({centre[0] / steps, centre[1] / steps, centre[2] / steps}),
                          1.0 / cubes);
      });
}

}  // namespace MueLuAMGe::Papers
