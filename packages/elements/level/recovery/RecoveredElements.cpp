#include "elements/level/recovery/RecoveredElements.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "elements/level/recovery/Cliques.hpp"
#include "elements/level/recovery/Ties.hpp"
#include "elements/tuning/Tuning.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// As in CoupledPoints.
std::vector<double> sizesOfPoints(const BlockSystem& system) {
  const Numbering& numbering = system.numbering;
  const HostArray<const double> magnitudes = onHost(system.magnitudes);
  std::vector<double> sizes(system.nodes.owned(), 0.0);
  for (int node = 0; node < system.nodes.owned(); ++node) {
    for (int i = numbering.starts[node]; i < numbering.starts[node + 1]; ++i) {
      if (!system.fixed[numbering.rowOfUnknown[i]])
        sizes[node] = std::max(sizes[node], std::sqrt(magnitudes(i)));
    }
  }
  return withGhostNodes(system.nodes, std::move(sizes));
}

/// Vectors on the rows as ones on the unknowns, with ghosts.
HostVectors onUnknowns(const HostVectors& vectors, const BlockSystem& system) {
  HostVectors result;
  for (const std::vector<double>& x : vectors) {
    std::vector<double> y;
    for (const int row : system.numbering.rowOfUnknown) y.push_back(x[row]);
    result.push_back(withGhosts(system.nodes, std::move(y), system.nodes.starts()));
  }
  return result;
}

/// Where couplings of both signs nearly cancel, as in anisotropy across the grid, their first
/// shares are indefinite, and making them semidefinite stiffens the very modes that matter. Steps
/// of Douglas and Rachford's method move that addition to the other cliques of a coupling. For one
/// vector only: on shells they cost more than they gain.
void improveShares(const Cliques& cliques, const CoupledPoints& points, SpringSources sources,
                   const std::vector<Offset>& starts, SpringElements& elements) {
  using namespace Tuning::Recovery;
  std::vector<double> corrections(cliques.blocks.size(), 0.0);
  std::vector<double> excess;
  const auto forEachShare = [&](const auto& visit) {
    const HostArray<const double> added = onHost(elements.additions);
    for (int i = 0; i < cliques.nodes.size(); ++i) {
      for (Offset k = starts[i]; k < starts[i + 1]; ++k) {
        if (cliques.blocks[k] >= 0)
          visit(i, cliques.blocks[k], elements.addedTraces[i] > 0 ? added(k) : 0, corrections[k]);
      }
    }
  };
  for (int step = 0; step < kSharingSteps; ++step) {
    excess.assign(cliques.totals.size(), 0.0);
    forEachShare([&](int /*clique*/, int block, double added, double correction) {
      excess[block] += correction + 2 * added;
    });
    sumOverRanks(points, excess);
    forEachShare([&](int clique, int block, double added, double& correction) {
      const double share = cliques.weights[clique] / cliques.totals[block];
      correction += kRelaxation * (added - share * excess[block]);
    });
    sources.corrections = borrow(corrections);
    elements = {};
    elements = springElements(cliques, sources, starts);
  }
}

}  // namespace

std::optional<ElementSet> recoverElements(const BlockSystem& system, HostVectors vectors) {
  using namespace Tuning::Recovery;
  const Communicator& comm = system.nodes.comm();
  // Rotations about a distant origin, or in small units, would be lost beside the translations.
  vectors = orthonormalBasis(std::move(vectors), &comm);
  const std::vector<double> sizes = sizesOfPoints(system);
  Ties ties = findTies(system, sizes, onUnknowns(vectors, system));
  NodeSpace columns = system.nodes;
  const BlockMatrix rows = withGhostRows(std::move(ties.rest), system.nodes, columns);
  const CoupledPoints points{rows, columns, sizes};
  const std::optional<Cliques> cliques = coverByCliques(points);
  if (!cliques) return std::nullopt;

  std::vector<double> table;
  for (std::vector<double>& x : vectors) {
    x = withGhosts(columns, download(toScaledSolution(system, borrow(x))), columns.starts());
    table.insert(table.end(), x.begin(), x.end());
  }
  Graph nodes = cliques->nodes;
  for (int i = 0; i < ties.nodes.size(); ++i) nodes.appendRow(ties.nodes[i]);
  ElementSet set =
      elementsOnNodes(nodes, system.nodes.starts(), system.numbering.globalIds(system.nodes));
  const BlockMatrix factor = withGhostBlocks(system.diagonal.factor, system.nodes);
  const SpringSources sources{
      rows, factor, {borrow(table), static_cast<int>(vectors.size()), columns.unknowns()}};
  std::vector<Offset> starts = triangleStarts(set.starts);
  starts.resize(cliques->nodes.size() + 1);
  SpringElements springs = springElements(*cliques, sources, starts);
  const auto free = std::count(system.fixed.begin(), system.fixed.end(), false);
  const double added = std::accumulate(springs.addedTraces.begin(), springs.addedTraces.end(), 0.0);
  const std::vector<double> sums = comm.sum({springs.trace, static_cast<double>(free), added});
  if (!(sums[0] > kSoftest * sums[1] && sums[0] < kStiffest * sums[1])) return std::nullopt;
  if (vectors.size() == 1 && sums[2] > kHarmlessAddition * sums[1] &&
      !comm.any(!rows.hasUnitRows())) {
    improveShares(*cliques, points, sources, starts, springs);
  }
  set.values = springs.values;
  if (ties.nodes.size() > 0) {
    const Vector all = uninitialized<double>("elements", starts.back() + ties.values.size());
    concatenate({springs.values, upload("ties", ties.values)}, all);
    set.values = all;
  }
  return set;
}

}  // namespace MueLuAMGe
