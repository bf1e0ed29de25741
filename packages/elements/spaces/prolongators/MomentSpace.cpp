#include <algorithm>
#include <cmath>
#include <utility>

#include "MueLuAMGe/Error.hpp"
#include "elements/coarsening/Cover.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/local/MomentFunctions.hpp"
#include "kernels/sparse/SlicedEll.hpp"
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
  const std::vector<int> same = diagonalGraph(system.nodes.ownedUnknowns()).entries;
  std::vector<Vector> moments;
  for (const Vector& vector : vectors) {
    std::vector<double> weighted = download(vector);
    for (std::size_t i = 0; i < weighted.size(); ++i) weighted[i] *= weights[i];
    moments.push_back(uninitialized<double>("moments", weighted.size()));
    gatherScaled(BlockView(system.diagonal.inverse), borrow(same), borrow(weighted),
                 moments.back());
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

/// Lowers a(Σ_T φ_T - v, Σ_T φ_T - v) for each vector v and keeps the moments: conjugate gradients,
/// preconditioned by additive Schwarz on the supports, with each correction left to its own φ_T.
/// Corrections are weighted by the energies of their functions: with equal weights, those of soft
/// agglomerates would take on the errors of their stiff neighbours.
class SumCorrection {
 public:
  SumCorrection(const BlockSystem& system, const NodeSpace& space, const MomentProblems& problems)
      : system_(system),
        space_(space),
        problems_(problems),
        halo_(space),
        matrix_(system.scaled, Precision::full),
        size_(space.ownedUnknowns()),
        count_(problems.vectors.count) {}

  void run(const std::vector<Vector>& scaledVectors, int sweeps,
           const BlockMatrix& functions) const {
    std::vector<Vector> residuals = sums(functions);
    for (int k = 0; k < count_; ++k) {
      residuals[k] = timesMatrix(residuals[k]);
      combine(1, loadOf(scaledVectors[k]), -1, residuals[k], size_);
    }
    BlockMatrix correction = functions;
    BlockMatrix step = functions;
    correction.values = copyOf(functions.values);
    step.values = copyOf(functions.values);
    const std::vector<double> ones(count_, 1.0);
    std::vector<double> gains(count_, 0.0);
    std::vector<double> factors(count_);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      solveMomentProblems(problems_, correction, tableOf(residuals, space_));
      const std::vector<Vector> corrections = sums(correction);
      for (int k = 0; k < count_; ++k) {
        const double before = std::exchange(gains[k], product(residuals[k], corrections[k]));
        factors[k] = before > 0 ? gains[k] / before : 0;
      }
      combineFunctions(ones, correction, factors, step);
      const std::vector<Vector> steps = sums(step);
      for (int k = 0; k < count_; ++k) {
        const Vector image = timesMatrix(steps[k]);
        const double curvature = product(steps[k], image);
        factors[k] = curvature > 0 ? product(steps[k], residuals[k]) / curvature : 0;
        combine(-factors[k], image, 1, residuals[k], size_);
      }
      combineFunctions(factors, step, ones, functions);
    }
  }

 private:
  double product(const Vector& x, const Vector& y) const {
    return space_.comm().sum(dot(x, y, size_));
  }

  Vector timesMatrix(const Vector& x) const {
    const Vector all = uninitialized<double>("vector with ghosts", space_.unknowns());
    combine(1, x, 0, all, size_);
    halo_.update(all);
    Vector y = uninitialized<double>("product", size_);
    matrix_.multiply(1, all, 0, y);
    return y;
  }

  std::vector<Vector> sums(const BlockMatrix& functions) const {
    const TwoWayEll rows(functions, Precision::full);
    std::vector<Vector> result;
    for (int k = 0; k < count_; ++k) {
      result.push_back(zeros<double>("sum of functions", space_.unknowns()));
      rows.addTransposed(indicatorOf(k, count_, functions), result.back());
      halo_.accumulate(result.back());
    }
    return result;
  }

  /// a(v, ·). A function v need not vanish on the supports of the body, where the matrix would see
  /// a jump; so the rows next to them, which do not sum to zero, get no load.
  Vector loadOf(const Vector& scaled) const {
    constexpr double kZeroSum = 1e-8;
    const Vector one =
        scaledSolutions(system_, {upload("ones", std::vector<double>(size_, 1.0))}).front();
    const std::vector<double> scale = download(one);
    const std::vector<double> rowSums = download(timesMatrix(one));
    std::vector<double> load = download(timesMatrix(scaled));
    for (int node = 0; node < space_.owned(); ++node) {
      const int first = space_.starts()[node];
      double excess = 0;
      for (int i = first; i < first + space_.sizeOf(node); ++i)
        excess += std::abs(rowSums[i]) - kZeroSum * std::abs(scale[i]);
      if (excess > 0) std::fill_n(load.begin() + first, space_.sizeOf(node), 0.0);
    }
    return upload("load", load);
  }

  const BlockSystem& system_;
  const NodeSpace& space_;
  const MomentProblems& problems_;
  Halo halo_;
  SlicedEll matrix_;
  int size_;
  int count_;
};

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
  const std::vector<Vector> scaled = scaledSolutions(system, vectors);
  const auto count = static_cast<int>(vectors.size());
  const MomentProblems problems{matrix,
                                supports.shares,
                                supports.neighbours,
                                tableOf(scaled, space),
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
  if (sweeps > 0) SumCorrection(system, space, problems).run(scaled, sweeps, functions);

  std::vector<Vector> coarseVectors;
  coarseVectors.reserve(count);
  for (int k = 0; k < count; ++k) coarseVectors.push_back(indicatorOf(k, count, functions));
  return {fromScaledFunctions(std::move(functions), space, system), std::move(coarseVectors),
          lastSetOfNodes(level.agglomerates.nodes, space)};
}

}  // namespace MueLuAMGe
