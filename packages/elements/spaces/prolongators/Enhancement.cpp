#include "elements/spaces/prolongators/Enhancement.hpp"

#include <cmath>

#include "elements/coarsening/SmootherDomains.hpp"
#include "kernels/smoothing/IncompleteSsor.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// By the power method. Any value gives a valid P, but a polynomial of higher degree grows faster
/// beyond it, and so needs a better one.
double spectralRadius(const BlockSystem& system, int degree) {
  const int steps = degree > 1 ? 24 : 8;
  const double safety = degree > 1 ? 1.03 : 1;
  const NodeSpace& nodes = system.nodes;
  const int size = nodes.ownedUnknowns();
  const SlicedEll matrix(system.scaled, Precision::single);
  const Halo halo(nodes);
  Vector x = zeros<double>("power vector", nodes.unknowns());
  Vector y = zeros<double>("power vector", nodes.unknowns());
  fillWithNoise(x, size, scramble(nodes.comm().rank()));
  double norm = 1;
  for (int step = 0; step < steps && norm > 0; ++step) {
    halo.update(x);
    matrix.multiply(1 / norm, x, 0, y);
    std::swap(x, y);
    norm = std::sqrt(nodes.comm().sum(dot(x, x, size)));
  }
  return safety * std::max(norm, 1.0);
}

/// Step lengths for a spectrum in [0, 1]. With the usual damping of 4/3 their polynomial p has the
/// least maximum of t p(t)². Short and long ones alternate, which keeps rounding errors small.
std::vector<double> stepLengths(int steps, double damping) {
  std::vector<double> lengths;
  for (int k = 0; k < steps; ++k) {
    const int root = k % 2 == 0 ? steps - k / 2 : 1 + k / 2;
    lengths.push_back(0.75 * damping / std::pow(std::sin(M_PI * root / (2 * steps + 1)), 2));
  }
  return lengths;
}

/// K D̃⁻¹, without the columns of isolated nodes, which vanish.
BlockMatrix jacobiMatrix(const IndefiniteSystem& system) {
  const std::vector<int> isolated = withGhostNodes(system.nodes, system.isolated);
  Graph pattern;
  for (int node = 0; node < system.nodes.owned(); ++node) {
    for (const int other : system.scaled.blocks[node]) {
      if (other == node || isolated[other] == 0) pattern.entries.push_back(other);
    }
    pattern.closeRow();
  }
  return timesBlockDiagonal(system.scaled, std::move(pattern),
                            withGhostBlocks(system.pivots().inverse, system.nodes), Side::right);
}

}  // namespace

Prolongator smoothByJacobi(Prolongator p, const IndefiniteSystem& system, Enhancement how,
                           double damping) {
  if (how.squared) {
    const double radius = spectralRadius(system, 2 * how.steps);
    for (const double length : stepLengths(how.steps, damping)) {
      const double root = std::sqrt(length) / radius;  // I - a² K² = (I + a K) (I - a K)
      p = smoothProlongator(smoothProlongator(p, system, root), system, -root);
    }
    return p;
  }
  const BlockSystem divided = withScaledMatrix(system, jacobiMatrix(system));
  const double radius = spectralRadius(divided, how.steps);
  for (const double length : stepLengths(how.steps, damping))
    p = smoothProlongator(p, divided, length / radius);
  return p;
}

Prolongator smoothByIncompleteSsor(const Prolongator& p, const IndefiniteSystem& system,
                                   Enhancement how, int overlap) {
  NodeSpace fine = system.nodes;
  BlockMatrix functions = sumAtOwners(p.restriction, p.coarse, fine);
  const BlockMatrix owned = how.squared ? system.scaled : system.dividedByPivots();
  SsorPlan plan{sortedRows(functions.blocks), {}, how.steps};
  BlockMatrix matrix = withGhostRows(owned, fine, fine);
  for (int layer = 0; layer < overlap; ++layer) {
    plan.supports = withNeighbours(plan.supports, matrix, fine.size());
    matrix = withGhostRows(owned, fine, fine);
  }
  if (how.squared) plan.reach = withNeighbours(plan.supports, matrix, fine.size());
  // The functions are in the scaled unknowns, and must not be scaled again.
  return withoutScaling(
      prolongatorFromFunctions(relaxFunctions(functions, matrix, plan), fine, system), system);
}

GalerkinProduct normalGalerkinProduct(const Prolongator& p, const IndefiniteSystem& system) {
  const NodeSpace& nodes = system.nodes;
  const BlockMatrix identity = identityTimes(1, nodes.ownedStarts(), nodes.starts());
  BlockMatrix shifted = sumOf({{&identity}, {&system.scaled}}, nodes.ownedStarts(), nodes.starts());
  const Prolongator image =  // (I - (I + K)) P, whose sign cancels
      smoothProlongator(p, withScaledMatrix(system, std::move(shifted)), 1);
  return galerkinProduct(image, withScaledMatrix(system, identity));
}

}  // namespace MueLuAMGe
