// Intrepid2 has no serendipity cells, no pyramid above first order and no prism above second. So
// every basis is found in one way: from the monomials of its space, by interpolation at its nodes.

#include "gallery/mesh/ReferenceCell.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace MueLuAMGe {
namespace {

/// The function x^i y^j z^k (1 - z)^l; only pyramids have l < 0.
using Exponents = std::array<int, 4>;

bool isInFullSpace(const CellType& type, int i, int j, int k) {
  if ((j > 0 && type.dimension < 2) || (k > 0 && type.dimension < 3)) return false;
  if (type.corners == type.dimension + 1)
    return i + j + k <= (type.dimension == 0 ? 0 : type.order);
  if (type.shape == CellShape::Prism) return i + j <= type.order;
  return type.shape != CellShape::Pyramid || std::max(i, j) + k <= type.order;
}

/// The degree without the factors that are linear. A serendipity space keeps the lowest.
int superlinearDegree(const CellType& type, const Exponents& e) {
  const auto beyondLinear = [](int degree) { return degree > 1 ? degree : 0; };
  if (type.shape == CellShape::Prism) return beyondLinear(e[0] + e[1]) + beyondLinear(e[2]);
  return beyondLinear(e[0]) + beyondLinear(e[1]) + beyondLinear(e[2]);
}

std::vector<Exponents> monomialsOf(const CellType& type) {
  std::vector<Exponents> space;
  const int side = type.order + 1;
  for (int n = 0; n < side * side * side; ++n) {
    const int i = n % side;
    const int j = n / side % side;
    const int k = n / side / side;
    if (!isInFullSpace(type, i, j, k)) continue;
    space.push_back({i, j, k, type.shape == CellShape::Pyramid ? -std::min(i, j) : 0});
  }
  std::stable_sort(space.begin(), space.end(), [&](const Exponents& a, const Exponents& b) {
    return superlinearDegree(type, a) < superlinearDegree(type, b);
  });
  space.resize(type.nodes);
  return space;
}

double monomial(const Exponents& e, const Point& p) {
  const double product = std::pow(p[0], e[0]) * std::pow(p[1], e[1]) * std::pow(p[2], e[2]);
  return product == 0 ? 0 : product * std::pow(1 - p[2], e[3]);  // 0 is the limit at the apex
}

Point monomialGradient(const Exponents& e, const Point& p) {
  const auto derivative = [&](int factor) {
    Exponents lower = e;
    --lower[factor];
    return e[factor] == 0 ? 0 : e[factor] * monomial(lower, p);
  };
  return {derivative(0), derivative(1), derivative(2) - derivative(3)};
}

/// Function i is the sum over m of coefficients[i n + m] times monomial m.
std::vector<double> lagrangeCoefficients(const std::vector<Point>& nodes,
                                         const std::vector<Exponents>& space) {
  const int n = static_cast<int>(nodes.size());
  std::vector<double> atNodes(space.size() * n);
  std::vector<double> coefficients(atNodes.size(), 0.0);
  for (int i = 0; i < n; ++i) {
    for (int m = 0; m < n; ++m) atNodes[m * n + i] = monomial(space[m], nodes[i]);
    coefficients[i * n + i] = 1;
  }
  std::vector<int> pivots(n);
  int info = 0;
  Teuchos::LAPACK<int, double>().GESV(n, n, atNodes.data(), n, pivots.data(), coefficients.data(),
                                      n, &info);
  if (info != 0) throw std::logic_error("the nodes of a cell type do not determine its basis");
  return coefficients;
}

/// That of a rule that passes the patch test on curved cells. Intrepid2's rules of degree 3, 4 and
/// 7 on simplices have negative weights, which could make an element matrix indefinite.
int cubatureDegree(const CellType& type) {
  const bool isSimplex = type.corners == type.dimension + 1;
  if (type.shape == CellShape::Pyramid) return 2 * type.order + 2;
  if (type.order == 3) return isSimplex ? 6 : 8;
  if (type.order == 2) return 5;
  return isSimplex ? 1 : 2;
}

}  // namespace

ReferenceCell tabulate(const CellType& type) {
  std::vector<Point> nodes;
  for (const std::string_view name : nodeNames(type))
    nodes.push_back(referencePoint(type.shape, name));
  return tabulate(type, nodes, cubatureDegree(type));
}

ReferenceCell tabulate(const CellType& type, const std::vector<Point>& nodes, int degree) {
  ReferenceCell cell = cubatureFor(type, degree);
  const std::vector<Exponents> space = monomialsOf(type);
  const std::vector<double> coefficients = lagrangeCoefficients(nodes, space);
  const std::size_t n = space.size();
  cell.values.resize(n * cell.points.size());
  cell.gradients.resize(cell.values.size());
  for (std::size_t q = 0; q < cell.points.size(); ++q) {
    for (std::size_t m = 0; m < n; ++m) {
      const double value = monomial(space[m], cell.points[q]);
      const Point gradient = monomialGradient(space[m], cell.points[q]);
      for (std::size_t i = 0; i < n; ++i) {
        const double share = coefficients[i * n + m];
        cell.values[q * n + i] += share * value;
        for (int d = 0; d < 3; ++d) cell.gradients[q * n + i][d] += share * gradient[d];
      }
    }
  }
  return cell;
}

}  // namespace MueLuAMGe
