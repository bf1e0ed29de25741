#include "elements/coarsening/PatchElements.hpp"

#include <algorithm>

#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

/// Keeps only the elements that lie wholly in a patch, if those cover its nodes.
Graph innerElements(const Graph& touching, const Graph& patches, const std::vector<int>& patchOf,
                    const LocalElements& elements) {
  Graph kept;
  for (int patch = 0; patch < touching.size(); kept.closeRow(), ++patch) {
    const auto isInside = [&](int element) {
      const Indices nodes = elements.nodes[element];
      return std::all_of(nodes.begin(), nodes.end(),
                         [&](int node) { return patchOf[node] == patch; });
    };
    const auto isCovered = [&](int node) {
      const Indices around = elements.elementsOfNode[node];
      return std::any_of(around.begin(), around.end(), isInside);
    };
    const bool covered = std::all_of(patches[patch].begin(), patches[patch].end(), isCovered);
    for (const int element : touching[patch]) {
      if (!covered || isInside(element)) kept.entries.push_back(element);
    }
  }
  return kept;
}

}  // namespace

Agglomerates withElements(Graph patches, const LocalElements& elements, Splitting splitting) {
  Graph touching = multiply(patches, elements.elementsOfNode, elements.size());
  const std::vector<int> patchOf = groupOfEach(patches, elements.space.size());
  if (splitting == Splitting::inner) touching = innerElements(touching, patches, patchOf, elements);
  std::vector<double> weights = largeVector<double>(touching.entries.size());
  hostFor("weigh elements", touching.size(), workOf(elements.nodes), [&](int patch) {
    for (int k = touching.starts[patch]; k < touching.starts[patch + 1]; ++k) {
      int all = 0;
      int inside = 0;
      for (const int node : elements.nodes[touching.entries[k]]) {
        all += elements.space.sizeOf(node);
        inside += patchOf[node] == patch ? elements.space.sizeOf(node) : 0;
      }
      weights[k] = static_cast<double>(inside) / all;
    }
  });
  return {std::move(patches), std::move(touching), std::move(weights)};
}

}  // namespace MueLuAMGe
