#include "elements/spaces/bases/LocalBases.hpp"

#include <optional>

#include "elements/spaces/bases/PatchDiagonals.hpp"
#include "elements/spaces/bases/PatchPlanner.hpp"
#include "kernels/local/PartitionOfUnity.hpp"
#include "kernels/sparse/GraphLoops.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Bounds the plan and the room for eigenvectors of one batch: a CPU keeps them in its cache, a GPU
/// needs many patches at once.
constexpr Offset kBatchEntries = Offset{1} << (kRunsOnHost ? 19U : 25U);

Vector joinWithGhosts(const std::vector<Vector>& vectors, const NodeSpace& space) {
  const Offset length = space.unknowns();
  Vector all = uninitialized<double>("given vectors", vectors.size() * length);
  Offset first = 0;
  for (const Vector& vector : vectors) {
    Kokkos::deep_copy(slice(all, first, first + length), withGhosts(space, vector));
    first += length;
  }
  return all;
}

void joinValues(const std::vector<Vector>& parts, const BlockMatrix& whole) {
  Offset first = 0;
  for (const Vector& part : parts) {
    const auto size = static_cast<Offset>(part.size());
    Kokkos::deep_copy(slice(whole.values, first, first + size), part);
    first += size;
  }
}

BlockMatrix joinBatches(const std::vector<Vector>& batches, const std::vector<int>& counts,
                        const Graph& nodes, const std::vector<int>& nodeStarts) {
  std::vector<int> heights;
  Graph blocks;
  for (int patch = 0; patch < nodes.size(); ++patch) {
    if (counts[patch] == 0) continue;
    heights.push_back(counts[patch]);
    blocks.appendRow(nodes[patch]);
  }
  BlockMatrix all = makeBlockMatrix(startsOf(heights), nodeStarts, std::move(blocks));
  joinValues(batches, all);
  return all;
}

/// Cuts down the modes of a batch, whose first patch is agglomerate number `first`.
PatchModes chosenModes(const PatchModes& modes, const PatchPlan& plan, const BlockMatrix& scaling,
                       int first, const ModeChoice& choose) {
  LocalBases batch{joinBatches({modes.vectors}, modes.counts, plan.nodes, scaling.rowStarts),
                   modes.eigenvalues, modes.counts};
  std::vector<int> counts;
  auto values = modes.eigenvalues.begin();
  for (const int found : modes.counts) {
    counts.push_back(choose(first++, {values, values + found}));
    values += found;
  }
  batch.truncate(counts);
  return {counts, batch.eigenvalues, batch.vectors.values};
}

}  // namespace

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
  std::vector<int> heights;
  Graph blocks;
  std::vector<int> sources;
  for (int patch = 0; patch < nodes.size(); ++patch) {
    all.counts.push_back(counts[kinds[patch]]);
    const int source = rowNodeOfKind[kinds[patch]];
    if (source < 0) continue;
    all.eigenvalues.insert(all.eigenvalues.end(), eigenvalues.begin() + vectors.rowStarts[source],
                           eigenvalues.begin() + vectors.rowStarts[source + 1]);
    heights.push_back(vectors.height(source));
    blocks.appendRow(nodes[patch]);
    sources.push_back(source);
  }
  all.vectors = makeBlockMatrix(startsOf(heights), vectors.columnStarts, std::move(blocks));
  copyLeadingRows(vectors, sources, all.vectors);
  return all;
}

void LocalBases::append(const LocalBases& more) {
  Graph blocks = vectors.blocks;
  std::vector<int> rowStarts = vectors.rowStarts;
  for (int node = 0; node < more.vectors.rowNodes(); ++node) {
    blocks.appendRow(more.vectors.blocks[node]);
    appendRange(rowStarts, more.vectors.height(node));
  }
  const Vector first = vectors.values;
  vectors = makeBlockMatrix(std::move(rowStarts), more.vectors.columnStarts, std::move(blocks));
  joinValues({first, more.vectors.values}, vectors);
  eigenvalues.insert(eigenvalues.end(), more.eigenvalues.begin(), more.eigenvalues.end());
  counts.insert(counts.end(), more.counts.begin(), more.counts.end());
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
                             elements != nullptr ? nullptr : &problems.system.scaled,
                             scaling,
                             withGhosts(space, problems.system.magnitudes),
                             joinWithGhosts(problems.vectors, space),
                             static_cast<int>(problems.vectors.size())};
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
    const PatchPlan& plan = plannings[share].plan;
    PatchModes modes = solvePatches(plan, sources, selection);
    if (choose) modes = chosenModes(modes, plan, scaling, batch.first, choose);
    plannings[share].batches.push_back(std::move(modes));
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
  bases.vectors = joinBatches(batches, bases.counts, agglomerates.nodes, space.starts());
  return bases;
}

}  // namespace MueLuAMGe
