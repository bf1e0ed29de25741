#include "elements/quality/PatchQualities.hpp"

#include <algorithm>
#include <utility>

#include "elements/coarsening/PatchElements.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/coarsening/partitions/ElementGraph.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kLargestSupport = 2000;  ///< in nodes

/// Whether the patches are disjoint, and hold each column of P whole. Ghosts are in none.
bool holdWholeColumns(const Graph& patches, const SpaceUnderTest& space) {
  constexpr int kUnseen = -2;
  const BlockMatrix& p = space.rows;
  std::vector<int> patchOf(p.rowNodes(), -1);
  bool holds = longestRange(patches.starts) <= kLargestSupport;
  for (int patch = 0; patch < patches.size(); ++patch) {
    for (const int node : patches[patch])
      holds &= node < space.system.nodes.owned() && std::exchange(patchOf[node], patch) < 0;
  }
  std::vector<int> patchOfColumn(p.columnNodes(), kUnseen);
  for (int node = 0; node < p.rowNodes(); ++node) {
    for (const int column : p.blocks[node]) {
      const int other = std::exchange(patchOfColumn[column], patchOf[node]);
      holds &= other == kUnseen || other == patchOf[node];
      holds &= patchOf[node] >= 0 || node >= space.system.nodes.owned();
    }
  }
  return !space.system.nodes.comm().any(!holds);
}

/// The owned nodes that P reaches, joined wherever they share a column.
Graph supportsOf(const BlockMatrix& p, int owned) {
  const auto isOwned = [&](int node) { return node < owned; };
  return elementsOfParts(
      connectedParts(filtered(transpose(p.blocks, p.columnNodes()), isOwned), owned));
}

/// Whether a support is much larger than any column, and so a chain of overlapping ones.
bool hasChains(const Graph& supports, const SpaceUnderTest& space) {
  const int longest = longestRange(transpose(space.rows.blocks, space.rows.columnNodes()).starts);
  return space.system.nodes.comm().any(longestRange(supports.starts) > 2 * longest);
}

/// Each free node that is in no patch, on its own.
Graph nodesOutside(const Graph& patches, const BlockSystem& system) {
  const std::vector<int> patchOf = groupOfEach(patches, system.nodes.owned());
  Graph singles;
  for (int node = 0; node < system.nodes.owned(); ++node) {
    if (patchOf[node] < 0 && !system.isFixedNode(node)) singles.appendRow(std::array{node});
  }
  return singles;
}

/// Appends the patches, with P's columns for their functions.
void judgeByColumns(const Agglomerates& patches, const SpaceUnderTest& space, PatchQualities& all) {
  const std::vector<PatchQuality> qualities = localQualities(
      patches, space.system, space.elements, space.vectors, columnsOn(patches.nodes, space.rows));
  all.qualities.insert(all.qualities.end(), qualities.begin(), qualities.end());
  for (int patch = 0; patch < patches.size(); ++patch) all.nodes.appendRow(patches.nodes[patch]);
}

Agglomerates withSharedElements(Graph nodes, const SpaceUnderTest& space) {
  if (space.elements == nullptr) return {std::move(nodes), {}, {}};
  return withElements(std::move(nodes), *space.elements, Splitting::shared);
}

PatchQualities judgeDisjoint(const Agglomerates& patches, const SpaceUnderTest& space) {
  PatchQualities all{{}, {}, space.elements != nullptr};
  judgeByColumns(patches, space, all);
  if (space.elements != nullptr)
    judgeByColumns(withSharedElements(nodesOutside(patches.nodes, space.system), space), space,
                   all);
  return all;
}

}  // namespace

PatchQualities measurePatches(const SpaceUnderTest& space) {
  const Agglomerates* own = space.agglomerates;
  if (own != nullptr && space.elements != nullptr &&
      space.system.nodes.comm().any(own->elements.size() != own->size() ||
                                    own->weights.size() != own->elements.entries.size())) {
    own = nullptr;  // they do not say what their local matrices are
  }
  // Weights by blocks give no bound in the norm of the diagonal.
  if (space.bases != nullptr && space.bases->scaledByPatch) own = nullptr;
  const bool partitionsElements = own != nullptr && own->cores;
  if (partitionsElements && space.bases != nullptr) {
    return {own->nodes,
            localQualities(*own, space.system, space.elements, {}, modesOf(*space.bases)), true};
  }
  if (own != nullptr && holdWholeColumns(own->nodes, space)) return judgeDisjoint(*own, space);
  if (Graph supports = supportsOf(space.rows, space.system.nodes.owned());
      !partitionsElements && !hasChains(supports, space) && holdWholeColumns(supports, space)) {
    return judgeDisjoint(withSharedElements(std::move(supports), space), space);
  }
  constexpr AggregateShape kShape{2, 640};
  PatchQualities all{{}, {}, false};
  const bool hasOwn = space.system.nodes.comm().any(own != nullptr && own->size() > 0);
  judgeByColumns(
      hasOwn ? *own : withSharedElements(aggregateNodes(space.system, kShape).nodes, space), space,
      all);
  return all;
}

}  // namespace MueLuAMGe
