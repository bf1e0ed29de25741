#include "elements/coarsening/aggregates/PotentialAggregates.hpp"

#include <algorithm>
#include <limits>

namespace MueLuAMGe {
namespace {

/// Joins the neighbours in the matrix that are in one region, by the number of sets that they
/// share. A negative region is none.
WeightedGraph closeness(const BlockSystem& system, const LocalElements* elements,
                        const std::vector<int>& regionOf) {
  constexpr int kLargestTellingSet = 1000;  // a dense row would make the work quadratic
  const Graph& pattern = system.scaled.blocks;
  const Graph& setsOfNode = elements != nullptr ? elements->elementsOfNode : pattern;
  const Graph& nodesOfSet = elements != nullptr ? elements->nodes : pattern;
  const int owned = system.nodes.owned();
  WeightedGraph graph;
  graph.edges.entries.reserve(pattern.entries.size());
  graph.weights.reserve(pattern.entries.size());
  std::vector<int> placeOf(elements != nullptr ? elements->space.size() : system.nodes.size(), -1);
  for (int node = 0; node < owned; graph.edges.closeRow(), ++node) {
    if (regionOf[node] < 0) continue;
    for (const int other : pattern[node]) {
      if (other == node || other >= owned || regionOf[other] != regionOf[node]) continue;
      placeOf[other] = static_cast<int>(graph.weights.size());
      graph.edges.entries.push_back(other);
      graph.weights.push_back(0);
    }
    for (const int set : setsOfNode[node]) {
      if (set >= nodesOfSet.size() || nodesOfSet[set].size() > kLargestTellingSet) continue;
      for (const int other : nodesOfSet[set]) {
        if (placeOf[other] >= graph.edges.starts.back()) ++graph.weights[placeOf[other]];
      }
    }
  }
  return graph;
}

/// Doubles the groups up to `size`, then lets those that found no partner try again.
Matching compactGroups(const BlockSystem& system, const LocalElements* elements,
                       const std::vector<int>& regionOf, int size) {
  std::vector<int> sizes(regionOf.size());
  for (int node = 0; node < system.nodes.owned(); ++node)
    sizes[node] = regionOf[node] < 0 ? 0 : system.nodes.sizeOf(node);
  Matching matching(closeness(system, elements, regionOf), std::move(sizes));
  const auto cost = [](int /*a*/, int /*b*/, double shared) { return -shared; };
  for (int largest = 2; largest < size; largest *= 2) matching.pass(largest, cost);
  matching.pass(size, cost);
  matching.pass(size, cost);
  return matching;
}

}  // namespace

Graph potentialAggregates(const BlockSystem& system, const LocalElements* elements,
                          const std::vector<bool>& leftOut, int size) {
  const Numbering& numbering = system.numbering;
  std::vector<int> regionOf(system.nodes.owned(), -1);
  for (int node = 0; node < system.nodes.owned(); ++node) {
    for (int i = numbering.starts[node]; i < numbering.starts[node + 1]; ++i) {
      if (!leftOut[numbering.rowOfUnknown[i]]) regionOf[node] = 0;
    }
  }
  Matching matching = compactGroups(system, elements, regionOf, size);
  // Scraps are too small to show a direction, and join a neighbour.
  matching.pass(size + size / 4, [&](int a, int b, double shared) {
    return 4 * std::min(matching.sizeOf(a), matching.sizeOf(b)) <= size
               ? -shared
               : std::numeric_limits<double>::infinity();
  });
  return matching.groups().members();
}

Grouping boxesWithin(const Graph& patches, const BlockSystem& system, const LocalElements* elements,
                     int size) {
  return compactGroups(system, elements, groupOfEach(patches, system.nodes.owned()), size).groups();
}

}  // namespace MueLuAMGe
