#include "elements/coarsening/PatchElements.hpp"

#include <algorithm>

namespace MueLuAMGe {

Agglomerates withElements(Graph patches, const LocalElements& elements, Splitting splitting) {
  const Graph touching = multiply(patches, elements.elementsOfNode, elements.size());
  const std::vector<int> patchOf = groupOfEach(patches, elements.space.size());
  Agglomerates result{std::move(patches), {}, {}};
  result.elements.entries.reserve(touching.entries.size());
  result.weights.reserve(touching.entries.size());
  for (int patch = 0; patch < touching.size(); ++patch) {
    const auto isInside = [&](int element) {
      const Indices nodes = elements.nodes[element];
      return std::all_of(nodes.begin(), nodes.end(),
                         [&](int node) { return patchOf[node] == patch; });
    };
    const auto isCovered = [&](int node) {
      const Indices around = elements.elementsOfNode[node];
      return std::any_of(around.begin(), around.end(), isInside);
    };
    const Indices nodes = result.nodes[patch];
    const bool innerOnly =
        splitting == Splitting::inner && std::all_of(nodes.begin(), nodes.end(), isCovered);
    for (const int element : touching[patch]) {
      int unknowns[2] = {0, 0};  // outside and inside
      for (const int node : elements.nodes[element])
        unknowns[patchOf[node] == patch ? 1 : 0] += elements.space.sizeOf(node);
      if (innerOnly && unknowns[0] > 0) continue;
      result.elements.entries.push_back(element);
      result.weights.push_back(static_cast<double>(unknowns[1]) / (unknowns[0] + unknowns[1]));
    }
    result.elements.closeRow();
  }
  return result;
}

}  // namespace MueLuAMGe
