#include <algorithm>
#include <cmath>
#include <utility>

#include "MueLuAMGe/Error.hpp"
#include "elements/coarsening/Cover.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/local/MomentFunctions.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "kernels/sparse/VectorProducts.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// For each node of each agglomerate, the number of its elements there.
std::vector<double> elementCounts(const PartitionedLevel& level) {
  std::vector<double> counts;
  std::vector<int> atNode(level.elements.space.size(), 0);
  for (int i = 0; i < level.agglomerates.size(); ++i) {
    for (const int element : level.agglomerates.elements[i]) {
      for (const int node : level.elements.nodes[element]) ++atNode[node];
    }
    for (const int node : level.agglomerates.nodes[i])
      counts.push_back(std::exchange(atNode[node], 0));
  }
  return counts;
}

/// The agglomerates around each of this rank's, and the nodes that lie in no others.
struct Supports {
  explicit Supports(const PartitionedLevel& level) : space(level.elements.space) {
    const Graph& own = level.agglomerates.nodes;
    const std::vector<double> counts = elementCounts(level);
    NodeSpace numbers = numberSets(space.comm(), own.size());
    const Graph near = Cover(own, counts, space, numbers).setsOfNode;
    neighbours = sortedRows(multiply(own, near, numbers.size()));
    BlockMatrix lists = makeBlockMatrix(numbers.ownedStarts(), space.starts(), own);
    Kokkos::deep_copy(lists.values, 0.0);
    const Graph nodesOfAll = withGhostRows(std::move(lists), numbers, space).blocks;

    const Cover cover(own, counts, space, numbers);
    const Graph around = sortedRows(multiply(neighbours, nodesOfAll, space.size()));
    for (int i = 0; i < own.size(); nodes.closeRow(), ++i) {
      for (const int node : around[i]) {
        const Indices sets = cover.setsOfNode[node];
        if (std::includes(neighbours[i].begin(), neighbours[i].end(), sets.begin(), sets.end()))
          nodes.entries.push_back(node);
      }
    }
    std::vector<double> values;
    for (int node = 0; node < space.size(); ++node) {
      for (int k = cover.setsOfNode.starts[node]; k < cover.setsOfNode.starts[node + 1]; ++k)
        values.insert(values.end(), space.sizeOf(node), cover.weights[k] / cover.totalAt(node));
    }
    shares = makeBlockMatrix(space.starts(), numbers.starts(), cover.setsOfNode);
    shares.values = upload("shares of nodes", values);
  }

  NodeSpace space;
  Graph neighbours;
  Graph nodes;
  BlockMatrix shares;  ///< as in MomentProblems
};

/// L⁻¹ M v for each vector.
std::vector<Vector> scaledMoments(const BlockSystem& system, const std::vector<Vector>& vectors,
                                  const ConstVector& mass) {
  const std::vector<double> weights = download(mass);
  std::vector<Vector> moments;
  for (const Vector& vector : vectors) {
    std::vector<double> weighted = download(vector);
    for (std::size_t i = 0; i < weighted.size(); ++i) weighted[i] *= weights[i];
    moments.push_back(uninitialized<double>("moments", weighted.size()));
    multiplyBlocks(BlockView(system.diagonal.inverse), borrow(weighted), 0, moments.back());
    Kokkos::fence();
  }
  return moments;
}

/// 1 on function k of each agglomerate.
Vector indicatorOf(int k, int count, const BlockMatrix& functions) {
  std::vector<double> values(functions.rowStarts.back(), 0.0);
  for (std::size_t i = k; i < values.size(); i += count) values[i] = 1;
  return upload("indicator", values);
}

Vector times(const SlicedEll& matrix, const NodeSpace& space, const ConstVector& x) {
  Vector y = uninitialized<double>("product", space.ownedUnknowns());
  matrix.multiply(1, withGhosts(space, x), 0, y);
  return y;
}

/// a(v, ·). A function v need not vanish on the supports of the body, where the matrix would see a
/// jump; so the rows next to them, which do not sum to zero, get no load.
Vector loadOf(const ConstVector& scaled, const BlockSystem& system, const SlicedEll& matrix) {
  constexpr double kZeroSum = 1e-8;
  const NodeSpace& space = system.nodes;
  const Vector ones = upload("ones", std::vector<double>(space.ownedUnknowns(), 1.0));
  const Vector one = scaledSolutions(system, {ones}).front();
  const std::vector<double> scale = download(one);
  const std::vector<double> rowSums = download(times(matrix, space, one));
  std::vector<double> load = download(times(matrix, space, scaled));
  for (int node = 0; node < space.owned(); ++node) {
    const int first = space.starts()[node];
    double excess = 0;
    for (int i = first; i < first + space.sizeOf(node); ++i)
      excess += std::abs(rowSums[i]) - kZeroSum * std::abs(scale[i]);
    if (excess > 0) std::fill_n(load.begin() + first, space.sizeOf(node), 0.0);
  }
  return upload("load", load);
}

/// Lowers a(Σ_T φ_T - v, Σ_T φ_T - v) for each vector v and keeps the moments: conjugate gradients,
/// preconditioned by additive Schwarz on the supports, with each correction left to its own φ_T.
/// Corrections are weighted by the energies of their functions: with equal weights, those of soft
/// agglomerates would take on the errors of their stiff neighbours.
void correctSums(const BlockSystem& system, const NodeSpace& space, const MomentProblems& problems,
                 int sweeps, const BlockMatrix& functions) {
  const Halo halo(space);
  const SlicedEll matrix(system.scaled, Precision::full);
  const int size = space.ownedUnknowns();
  const int count = problems.vectors.count;
  const auto product = [&](const Vector& x, const Vector& y) {
    return space.comm().sum(dot(x, y, size));
  };
  const auto sums = [&](const BlockMatrix& terms) {
    const TwoWayEll rows(terms, Precision::full);
    std::vector<Vector> result;
    for (int k = 0; k < count; ++k) {
      result.push_back(zeros<double>("sum of functions", space.unknowns()));
      rows.addTransposed(indicatorOf(k, count, terms), result.back());
      halo.accumulate(result.back());
    }
    return result;
  };

  std::vector<Vector> residuals = sums(functions);
  for (int k = 0; k < count; ++k) {
    residuals[k] = times(matrix, system.nodes, residuals[k]);
    combine(1, loadOf(problems.vectors.vector(k), system, matrix), -1, residuals[k], size);
  }
  BlockMatrix correction = functions;
  BlockMatrix step = functions;
  correction.values = copyOf(functions.values);
  step.values = copyOf(functions.values);
  const std::vector<double> ones(count, 1.0);
  std::vector<double> gains(count, 0.0);
  std::vector<double> factors(count);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    solveMomentProblems(problems, correction, tableOf(residuals, space));
    const std::vector<Vector> corrections = sums(correction);
    for (int k = 0; k < count; ++k) {
      const double before = std::exchange(gains[k], product(residuals[k], corrections[k]));
      factors[k] = before > 0 ? gains[k] / before : 0;
    }
    combineFunctions(ones, correction, factors, step);
    const std::vector<Vector> steps = sums(step);
    for (int k = 0; k < count; ++k) {
      const Vector image = times(matrix, system.nodes, steps[k]);
      const double curvature = product(steps[k], image);
      factors[k] = curvature > 0 ? product(steps[k], residuals[k]) / curvature : 0;
      combine(-factors[k], image, 1, residuals[k], size);
    }
    combineFunctions(factors, step, ones, functions);
  }
}

}  // namespace

CoarseBasis momentSpace(const PartitionedLevel& level, const std::vector<Vector>& vectors,
                        const ConstVector& mass, int sweeps) {
  const BlockSystem& system = level.system;
  const Supports supports(level);
  const NodeSpace& space = supports.space;
  requireSmallPatches(supports.nodes, space, "an agglomerate with its neighbours",
                      "lower \"agglomeration: factors\", or choose another \"energy: basis\"");
  NodeSpace around = space;
  const BlockMatrix matrix = withGhostRows(system.scaled, space, around);
  const auto count = static_cast<int>(vectors.size());
  const MomentProblems problems{matrix,
                                supports.shares,
                                supports.neighbours,
                                tableOf(scaledSolutions(system, vectors), space),
                                tableOf(scaledMoments(system, vectors, mass), space),
                                zeros<double>("energies", Offset{count} * supports.nodes.size())};
  BlockMatrix functions = makeBlockMatrix(startsOf(std::vector<int>(supports.nodes.size(), count)),
                                          space.starts(), supports.nodes);
  if (space.comm().any(!solveMomentProblems(problems, functions))) {
    throw InputError(
        "the vectors vanish or depend on each other on an agglomerate, so their moments do not "
        "define a basis; give fewer, raise \"agglomeration: factors\", or set \"energy: basis\" "
        "to fitted");
  }
  if (sweeps > 0) correctSums(system, space, problems, sweeps, functions);

  std::vector<Vector> coarseVectors;
  coarseVectors.reserve(count);
  for (int k = 0; k < count; ++k) coarseVectors.push_back(indicatorOf(k, count, functions));
  return {fromScaledFunctions(std::move(functions), space, system), std::move(coarseVectors),
          lastSetOfNodes(level.agglomerates.nodes, space)};
}

}  // namespace MueLuAMGe
