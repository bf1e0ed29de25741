#include "elements/spaces/bases/LocalBases.hpp"

#include <optional>

#include "elements/spaces/bases/PatchDiagonals.hpp"
#include "elements/spaces/bases/PatchPlanner.hpp"
#include "kernels/local/PartitionOfUnity.hpp"
#include "kernels/local/VectorSpans.hpp"
#include "kernels/sparse/GraphLoops.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Bounds the plan and the room for eigenvectors of one batch: a CPU keeps them in its cache, a GPU
/// needs many patches at once.
constexpr Offset kBatchEntries = Offset{1} << (kRunsOnHost ? 19U : 25U);

/// As LocalBases::vectors, with undefined values.
BlockMatrix roomForModes(const std::vector<int>& counts, const Graph& nodes,
                         const std::vector<int>& nodeStarts) {
  std::vector<int> heights;
  Graph blocks;
  for (int patch = 0; patch < nodes.size(); ++patch) {
    if (counts[patch] == 0) continue;
    heights.push_back(counts[patch]);
    blocks.appendRow(nodes[patch]);
  }
  return makeBlockMatrix(startsOf(heights), nodeStarts, std::move(blocks));
}

}  // namespace

VectorTable tableOf(const std::vector<Vector>& vectors, const NodeSpace& space) {
  std::vector<Vector> parts(vectors.size());
  for (std::size_t k = 0; k < parts.size(); ++k) parts[k] = withGhosts(space, vectors[k]);
  const Vector all = uninitialized<double>("table of vectors", parts.size() * space.unknowns());
  concatenate(parts, all);
  return {all, static_cast<int>(parts.size()), space.unknowns()};
}

std::vector<int> LocalBases::countsBelow(double threshold, int fewest) const {
  std::vector<int> result;
  result.reserve(counts.size());
  auto first = eigenvalues.begin();
  for (const int count : counts) {
    const auto below = static_cast<int>(std::lower_bound(first, first + count, threshold) - first);
    result.push_back(std::min(count, std::max(below, fewest)));
    first += count;
  }
  return result;
}

void LocalBases::truncate(const std::vector<int>& newCounts) {
  if (newCounts == counts) return;
  std::vector<int> heights;
  std::vector<double> kept;
  auto first = eigenvalues.begin();
  for (std::size_t i = 0; i < counts.size(); first += counts[i++]) {
    if (counts[i] > 0) heights.push_back(newCounts[i]);
    kept.insert(kept.end(), first, first + newCounts[i]);
  }
  *this = {leadingRows(vectors, heights), std::move(kept), newCounts};
}

LocalBases LocalBases::dealtTo(const Graph& nodes, const std::vector<int>& kinds) const {
  std::vector<int> rowNodeOfKind;
  int rowNodes = 0;
  for (const int count : counts) rowNodeOfKind.push_back(count > 0 ? rowNodes++ : -1);

  LocalBases all;
  std::vector<int> sources;
  for (int patch = 0; patch < nodes.size(); ++patch) {
    all.counts.push_back(counts[kinds[patch]]);
    const int source = rowNodeOfKind[kinds[patch]];
    if (source < 0) continue;
    all.eigenvalues.insert(all.eigenvalues.end(), eigenvalues.begin() + vectors.rowStarts[source],
                           eigenvalues.begin() + vectors.rowStarts[source + 1]);
    sources.push_back(source);
  }
  all.vectors = roomForModes(all.counts, nodes, vectors.columnStarts);
  copyLeadingRows(vectors, sources, all.vectors);
  return all;
}

LocalBases concatenated(const std::vector<LocalBases>& parts, const std::vector<int>& nodeStarts) {
  LocalBases all;
  std::vector<BlockMatrix> vectors;
  for (const LocalBases& part : parts) {
    vectors.push_back(part.vectors);
    all.eigenvalues.insert(all.eigenvalues.end(), part.eigenvalues.begin(), part.eigenvalues.end());
    all.counts.insert(all.counts.end(), part.counts.begin(), part.counts.end());
  }
  all.vectors = stacked(vectors, nodeStarts);
  return all;
}

LocalBases spansOfVectors(const Graph& aggregates, const std::vector<Vector>& vectors,
                          const BlockSystem& system) {
  VectorSpans spans = spansOn(aggregates, system.nodes.starts(), tableOf(vectors, system.nodes));
  const std::vector<int> full(aggregates.size(), static_cast<int>(vectors.size()));
  LocalBases bases{std::move(spans.bases), std::vector<double>(full.size() * vectors.size()), full};
  bases.truncate(spans.ranks);
  scaleColumns(bases.vectors, system.diagonal.inverse);
  bases.spansVectors = true;
  return bases;
}

LocalBases solveLocalProblems(const Agglomerates& agglomerates, const LocalProblems& problems,
                              ModeSelection selection, const ModeChoice& choose) {
  const LocalElements* elements = problems.elements;
  const NodeSpace& space = elements != nullptr ? elements->space : problems.system.nodes;
  const BlockMatrix scaling = problems.scaledByPatch
                                  ? inverseFactorOf(patchDiagonals(agglomerates, *elements, false))
                                  : withGhostBlocks(problems.scaling, space);
  Graph blocks = agglomerates.nodes;  // of the scaling, for each patch
  if (problems.scaledByPatch) blocks.entries = scaling.blocks.entries;
  const PatchSources sources{elements != nullptr ? elements->matrices : ElementMatrices{},
                             elements != nullptr ? nullptr : &problems.system.scaled, scaling,
                             withGhosts(space, problems.system.magnitudes),
                             tableOf(problems.vectors, space)};
  struct alignas(64) Planning {  // each on its own cache lines
    std::optional<PatchPlanner> planner;
    PatchPlan plan;
    std::vector<PatchModes> batches;
  };
  const Shares shares(agglomerates.size(), 8 * workOf(agglomerates.elements));
  std::vector<Planning> plannings(shares.size());
  const auto planBatch = [&](int share, Interval rest) {
    auto& [planner, plan, batches] = plannings[share];
    if (elements != nullptr && !planner)
      planner.emplace(*elements, agglomerates, problems.frontLimit);
    plan.clear();
    int next = rest.first;
    for (Offset room = 0;
         next < rest.last &&
         room / shares.size() + static_cast<Offset>(plan.elements.positions.size()) < kBatchEntries;
         ++next) {
      const Indices nodes = blocks[next];
      plan.nodes.appendRow(nodes);
      if (planner) planner->addFronts(next, plan);
      const Offset size = widthOf(nodes, scaling);
      room += size * std::min<Offset>(size, selection.most);
    }
    return next;
  };
  forEachBatch("plan patches", shares, planBatch, [&](int share, Interval batch) {
    ModeChoice inBatch;
    if (choose)
      inBatch = [&](int k, const auto& values) { return choose(batch.first + k, values); };
    Planning& own = plannings[share];
    own.batches.push_back(solvePatches(own.plan, sources, selection, inBatch));
  });

  LocalBases bases;
  std::vector<Vector> batches;
  for (const Planning& planning : plannings) {
    for (const PatchModes& modes : planning.batches) {
      batches.push_back(modes.vectors);
      bases.eigenvalues.insert(bases.eigenvalues.end(), modes.eigenvalues.begin(),
                               modes.eigenvalues.end());
      bases.counts.insert(bases.counts.end(), modes.counts.begin(), modes.counts.end());
    }
  }
  bases.vectors = roomForModes(bases.counts, agglomerates.nodes, space.starts());
  concatenate(batches, bases.vectors.values);
  return bases;
}

}  // namespace MueLuAMGe
