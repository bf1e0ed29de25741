#include <algorithm>

#include "elements/coarsening/partitions/Partitioners.hpp"

namespace MueLuAMGe {
namespace {

/// Grows a part from the elements around a seed, over the free ones that no cores touch but those
/// at the seed. Growth stops at the size of a core. Otherwise it would swallow the elements at a
/// free boundary, and the first seeds would leave little to the later ones.
void growFromSeed(const ElementGraph& graph, const Graph& cores, const Graph& coresOfNode, int seed,
                  int part, Parts& parts) {
  const Indices around = coresOfNode[seed];
  const auto isInterior = [&](int node) {
    return std::includes(around.begin(), around.end(), coresOfNode[node].begin(),
                         coresOfNode[node].end());
  };
  double coreSize = 0;
  for (const int core : around) coreSize += cores[core].size();
  coreSize /= around.size();

  std::vector<int> members(graph.elementsOfNode[seed].begin(), graph.elementsOfNode[seed].end());
  for (const int element : members) parts[element] = part;
  for (std::size_t next = 0;
       next < members.size() && static_cast<double>(members.size()) < coreSize;) {
    for (const std::size_t layerEnd = members.size(); next < layerEnd; ++next) {
      for (const int node : graph.nodes[members[next]]) {
        for (const int element : graph.elementsOfNode[node]) {
          const Indices nodes = graph.nodes[element];
          if (parts[element] >= 0 || !std::all_of(nodes.begin(), nodes.end(), isInterior)) continue;
          parts[element] = part;
          members.push_back(element);
        }
      }
    }
  }
}

/// Leaves out the elements that no seed reaches.
Parts growFromSeeds(const ElementGraph& graph, const Graph& cores) {
  const int nodes = graph.elementsOfNode.size();
  const Graph coresOfNode = transpose(multiply(cores, graph.nodes, nodes), nodes);
  std::vector<int> seeds = diagonalGraph(nodes).entries;
  std::stable_sort(seeds.begin(), seeds.end(),
                   [&](int a, int b) { return coresOfNode[a].size() > coresOfNode[b].size(); });
  Parts parts(graph.size(), -1);
  int count = 0;
  for (const int seed : seeds) {
    const Indices star = graph.elementsOfNode[seed];
    if (star.size() > 0 &&
        std::all_of(star.begin(), star.end(), [&](int e) { return parts[e] < 0; }))
      growFromSeed(graph, cores, coresOfNode, seed, count++, parts);
  }
  return parts;
}

/// Whether another element has all of this one's nodes and more, as where fixed ones were removed.
bool isRemnant(const ElementGraph& graph, int element) {
  const Indices own = graph.nodes[element];
  const Indices neighbours = graph.neighbours[element];
  return std::any_of(neighbours.begin(), neighbours.end(), [&](int other) {
    const Indices nodes = graph.nodes[other];
    return nodes.size() > own.size() &&
           std::includes(nodes.begin(), nodes.end(), own.begin(), own.end());
  });
}

}  // namespace

Parts stagger(const ElementGraph& graph, const Parts& cores) {
  const Parts seeded = growFromSeeds(graph, elementsOfParts(cores));
  Parts parts = seeded;
  attachLeftovers(graph, parts);

  // Fixed nodes would have seeded parts along their boundary. Without those, the coarse nodes draw
  // further back from it on each level.
  int count = elementsOfParts(parts).size();
  std::vector<int> boundaryPartOf(count, -1);
  for (int element = 0; element < graph.size(); ++element) {
    if (seeded[element] >= 0 || !isRemnant(graph, element)) continue;
    int& part = boundaryPartOf[parts[element]];
    if (part < 0) part = count++;
    parts[element] = part;
  }
  return parts;
}

}  // namespace MueLuAMGe
