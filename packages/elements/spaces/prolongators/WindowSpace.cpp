#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "elements/coarsening/Cover.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/local/WindowModes.hpp"
#include "kernels/smoothing/SafePivots.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// Windows on the nodes of `space`, with all that does not depend on P̃.
struct Windows {
  const NodeSpace& space;
  ProjectionPlan patches;
  std::vector<double> weights;  ///< Q_w
  std::vector<double> sizes;    ///< the unknowns that each window stands for
  ElementMatrices elements = {};
};

/// Grows aggregates by the neighbours that they pull on most. A node's weight in a window is that
/// pull, so Q_w is a step of Jacobi on the aggregate's indicator, and follows the coefficients.
class Overlap {
 public:
  Overlap(const BlockSystem& system, const std::vector<Vector>& scaledVectors)
      : matrix_(system.scaled),
        couplings_(blockNorms(matrix_)),
        sizes_(blockNorms(asColumns(tableOf(scaledVectors, system.nodes), system.nodes.starts()))),
        pull_(matrix_.columnNodes(), 0.0) {}

  void add(Indices aggregate, int mostUnknowns, Windows& windows) {
    std::vector<int> outside = pullFrom(aggregate);
    std::sort(outside.begin(), outside.end(),
              [&](int a, int b) { return std::pair(-pull_[a], a) < std::pair(-pull_[b], b); });
    std::vector<int> nodes(aggregate.begin(), aggregate.end());
    int unknowns = widthOf(aggregate, matrix_);
    windows.sizes.push_back(unknowns);
    for (const int node : outside) {
      unknowns += matrix_.width(node);
      if (unknowns <= mostUnknowns) nodes.push_back(node);
    }
    std::sort(nodes.begin(), nodes.end());
    for (const int node : nodes) {
      windows.patches.fineNodes.entries.push_back(node);
      windows.weights.push_back(pull_[node]);
    }
    windows.patches.fineNodes.closeRow();
    for (const int node : aggregate) pull_[node] = 0;
    for (const int node : outside) pull_[node] = 0;
  }

 private:
  /// Returns the nodes outside the aggregate that it pulls on.
  std::vector<int> pullFrom(Indices aggregate) {
    constexpr double kLeastCoupling = 1e-12;
    constexpr double kLeastSize = 1e-100;  // where the vectors vanish
    std::vector<int> outside;
    for (const int node : aggregate) {
      const double size = std::max(sizes_[node], kLeastSize);
      double strongest = kLeastCoupling;
      for (int b = matrix_.blocks.starts[node]; b < matrix_.blocks.starts[node + 1]; ++b) {
        const int other = matrix_.blocks.entries[b];
        if (other == node || !(couplings_[b] > kLeastCoupling)) continue;
        if (pull_[other] == 0 && !std::binary_search(aggregate.begin(), aggregate.end(), other))
          outside.push_back(other);
        pull_[other] += couplings_[b] * size;
        strongest = std::max(strongest, couplings_[b]);
      }
      pull_[node] += strongest * size;
    }
    return outside;
  }

  const BlockMatrix& matrix_;
  std::vector<double> couplings_;
  std::vector<double> sizes_;  ///< of the scaled vectors on each node
  std::vector<double> pull_;
};

/// Scaled vectors whose entries are near 1 again.
std::vector<Vector> normalizedSolutions(const BlockSystem& system,
                                        const std::vector<Vector>& vectors) {
  std::vector<Vector> scaled = scaledSolutions(system, vectors);
  const Communicator& comm = system.nodes.comm();
  const int size = system.nodes.ownedUnknowns();
  const double all = comm.sum(size);
  for (const Vector& vector : scaled) {
    const double squares = comm.sum(dot(vector, vector, size));
    if (squares > 0) combine(std::sqrt(all / squares), vector, 0, vector, size);
  }
  return scaled;
}

void requireCoarsening(const BlockMatrix& modes, const NodeSpace& space) {
  const auto coarse = std::llround(space.comm().sum(modes.rowStarts.back()));
  const auto fine = std::llround(space.comm().sum(space.ownedUnknowns()));
  if (coarse <= fine) return;
  throw InputError("the windows keep " + std::to_string(coarse) + " modes for " +
                   std::to_string(fine) +
                   " unknowns, since exact or repeated Schur complements have large null "
                   "spaces; choose larger agglomerates, less overlap or one iteration");
}

/// The windows' modes, joined by Q_w. The P of each iteration is the P̃ of the next.
CoarseBasis solveWindows(const BlockSystem& system, Windows windows,
                         const std::vector<Vector>& scaledVectors, const WindowRule& rule) {
  const NodeSpace& space = windows.space;
  NodeSpace around = space;  // the nodes on which P̃ is needed
  const BlockMatrix matrix = withGhostRows(system.scaled, space, around);
  const BlockMatrix scaling = withGhostBlocks(system.diagonal.inverse, space);
  const VectorTable table = tableOf(scaledVectors, space);
  WindowPlan plan{std::move(windows.patches), {}, {}, rule.tolerance};
  const Graph& nodes = plan.windows.fineNodes;
  requireSmallPatches(nodes, space, "a window", "choose smaller agglomerates");
  plan.rowWeights = sharesOf(nodes, std::vector<double>(nodes.entries.size(), 1.0), space);
  for (const double size : windows.sizes)
    plan.spareModes.push_back(static_cast<int>(rule.mostShare * size));

  BlockMatrix tentative = rule.exact ? identityTimes(1, around.starts(), around.starts())
                                     : asColumns(tableOf(scaledVectors, around), around.starts());
  for (int iteration = 1;; ++iteration) {
    plan.windows.coarseNodes = reachedOutside(nodes, matrix, tentative);
    BlockMatrix modes = windowModes(plan, {matrix, tentative, windows.elements, scaling});
    requireCoarsening(modes, space);
    const SlicedEll rows(modes, Precision::full);
    std::vector<Vector> coefficients;
    for (int k = 0; k < table.count; ++k) {
      coefficients.push_back(uninitialized<double>("coarse vector", modes.rowStarts.back()));
      rows.multiply(1, table.vector(k), 0, coefficients.back());
    }
    weighBlocks(modes, windows.weights);
    Prolongator p = fromScaledFunctions(std::move(modes), space, system);
    if (rule.exact || iteration >= rule.iterations)
      return {std::move(p), std::move(coefficients), {}};
    tentative = withGhostRows(transpose(p.restriction), around, p.coarse);
  }
}

}  // namespace

CoarseBasis windowSpace(const BlockSystem& system, const Graph& aggregates,
                        const std::vector<Vector>& vectors, const WindowRule& rule) {
  const std::vector<Vector> scaled = normalizedSolutions(system, vectors);
  Windows windows{system.nodes, {}, {}, {}};
  Overlap overlap(system, scaled);
  for (int i = 0; i < aggregates.size(); ++i)
    overlap.add(aggregates[i], rule.mostUnknowns, windows);
  windows.weights = sharesOf(windows.patches.fineNodes, std::move(windows.weights), system.nodes);
  CoarseBasis result = solveWindows(system, std::move(windows), scaled, rule);
  result.homes = lastSetOfNodes(aggregates, system.nodes);
  return result;
}

CoarseBasis elementWindowSpace(const PartitionedLevel& level, const std::vector<Vector>& vectors,
                               WindowRule rule) {
  const LocalElements& elements = level.elements;
  const Graph& nodes = level.agglomerates.nodes;
  Windows windows{elements.space, planSums(elements, level.agglomerates),
                  sharesByNorm(elements, level.agglomerates),
                  std::vector<double>(nodes.size(), 0.0), elements.matrices};
  for (int i = 0; i < nodes.size(); ++i) {
    for (const int node : nodes[i]) windows.sizes[i] += elements.space.sizeOf(node);
  }
  rule.exact = true;
  CoarseBasis result = solveWindows(level.system, std::move(windows),
                                    normalizedSolutions(level.system, vectors), rule);
  result.homes = lastSetOfNodes(nodes, elements.space);
  return result;
}

}  // namespace MueLuAMGe
