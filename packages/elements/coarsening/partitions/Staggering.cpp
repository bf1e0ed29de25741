#include <algorithm>

#include "elements/coarsening/partitions/Partitioners.hpp"

namespace MueLuAMGe {
namespace {

class Staggering {
 public:
  Staggering(const ElementGraph& graph, const Parts& cores)
      : graph_(graph),
        cores_(elementsOfParts(cores)),
        coresOfNode_(transpose(multiply(cores_, graph.nodes, graph.elementsOfNode.size()),
                               graph.elementsOfNode.size())),
        parts_(graph.size(), -1) {}

  /// Leaves out the elements that no seed reaches.
  Parts growFromSeeds() {
    std::vector<int> seeds = diagonalGraph(coresOfNode_.size()).entries;
    std::stable_sort(seeds.begin(), seeds.end(),
                     [&](int a, int b) { return coresOfNode_[a].size() > coresOfNode_[b].size(); });
    int count = 0;
    for (const int seed : seeds) {
      const Indices star = graph_.elementsOfNode[seed];
      if (star.size() > 0 &&
          std::all_of(star.begin(), star.end(), [&](int e) { return isFree(e); }))
        grow(seed, count++);
    }
    return parts_;
  }

 private:
  bool isFree(int element) const { return parts_[element] < 0; }

  /// Whether only cores that meet at the seed touch the element.
  bool isInterior(int element, Indices around) const {
    const Indices nodes = graph_.nodes[element];
    return std::all_of(nodes.begin(), nodes.end(), [&](int node) {
      return std::includes(around.begin(), around.end(), coresOfNode_[node].begin(),
                           coresOfNode_[node].end());
    });
  }

  // Growth stops at the size of a core. Otherwise it would swallow the elements at a free boundary,
  // which count as interior, and the first seeds would leave little to the later ones.
  void grow(int seed, int part) {
    const Indices around = coresOfNode_[seed];
    double coreSize = 0;
    for (const int core : around) coreSize += cores_[core].size();
    coreSize /= around.size();

    std::vector<int> members(graph_.elementsOfNode[seed].begin(),
                             graph_.elementsOfNode[seed].end());
    for (const int element : members) parts_[element] = part;
    for (std::size_t next = 0;
         next < members.size() && static_cast<double>(members.size()) < coreSize;) {
      for (const std::size_t layerEnd = members.size(); next < layerEnd; ++next) {
        for (const int node : graph_.nodes[members[next]]) {
          for (const int element : graph_.elementsOfNode[node]) {
            if (!isFree(element) || !isInterior(element, around)) continue;
            parts_[element] = part;
            members.push_back(element);
          }
        }
      }
    }
  }

  const ElementGraph& graph_;
  Graph cores_;
  Graph coresOfNode_;
  Parts parts_;
};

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
  const Parts seeded = Staggering(graph, cores).growFromSeeds();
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
