#include "elements/coarsening/partitions/ElementGraph.hpp"

#include <algorithm>
#include <iterator>
#include <map>

namespace MueLuAMGe {
namespace {

/// For each element, the others with which its intersection is maximal.
Graph maximalIntersections(const Graph& nodes, const Graph& elementsOfNode) {
  Graph result;
  std::vector<int> slotOf(nodes.size(), -1);
  std::vector<int> others;
  std::vector<std::vector<int>> shared;  // with each of the others; the vectors are reused
  for (int element = 0; element < nodes.size(); ++element) {
    others.clear();
    for (const int node : nodes[element]) {
      for (const int other : elementsOfNode[node]) {
        if (other == element) continue;
        if (slotOf[other] < 0) {
          slotOf[other] = static_cast<int>(others.size());
          others.push_back(other);
          shared.resize(std::max(shared.size(), others.size()));
          shared[slotOf[other]].clear();
        }
        shared[slotOf[other]].push_back(node);
      }
    }
    std::stable_sort(others.begin(), others.end(), [&](int a, int b) {
      return shared[slotOf[a]].size() > shared[slotOf[b]].size();
    });
    for (const int other : others) {
      const std::vector<int>& own = shared[slotOf[other]];
      const auto covers = [&](int neighbour) {
        const std::vector<int>& face = shared[slotOf[neighbour]];
        const bool isTwin = static_cast<int>(face.size()) == nodes[element].size() &&
                            nodes[neighbour].size() == nodes[element].size();
        return !isTwin && face.size() > own.size() &&
               std::includes(face.begin(), face.end(), own.begin(), own.end());
      };
      if (std::none_of(result.entries.begin() + result.starts.back(), result.entries.end(), covers))
        result.entries.push_back(other);
    }
    result.closeRow();
    for (const int other : others) slotOf[other] = -1;
  }
  return result;
}

Graph symmetrized(const Graph& graph) {
  const Graph incoming = transpose(graph, graph.size());
  const Graph outgoing = transpose(incoming, graph.size());  // now in ascending order
  Graph result;
  for (int row = 0; row < graph.size(); ++row) {
    std::set_union(outgoing[row].begin(), outgoing[row].end(), incoming[row].begin(),
                   incoming[row].end(), std::back_inserter(result.entries));
    result.closeRow();
  }
  return result;
}

int countParts(const Parts& parts) {
  return parts.empty() ? 0 : *std::max_element(parts.begin(), parts.end()) + 1;
}

/// The part that holds most of an element's nodes, or -1.
int nearestPart(const ElementGraph& graph, const Parts& parts, int element) {
  std::map<int, std::pair<int, int>> countAndLastNode;
  int best = -1;
  int most = 0;
  for (const int node : graph.nodes[element]) {
    for (const int other : graph.elementsOfNode[node]) {
      if (parts[other] < 0) continue;
      auto& [count, lastNode] = countAndLastNode.try_emplace(parts[other], 0, -1).first->second;
      if (lastNode == node) continue;
      lastNode = node;
      if (++count <= most) continue;
      most = count;
      best = parts[other];
    }
  }
  return best;
}

/// Assigns the elements of `layer` that touch a part, then those that touch them, and so on.
void growParts(const ElementGraph& graph, std::vector<int> layer, Parts& parts) {
  while (!layer.empty()) {
    std::vector<std::pair<int, int>> joins;
    for (const int element : layer) {
      if (const int part = nearestPart(graph, parts, element); part >= 0)
        joins.emplace_back(element, part);
    }
    for (const auto& [element, part] : joins) parts[element] = part;
    layer.clear();
    for (const auto& join : joins) {
      for (const int node : graph.nodes[join.first]) {
        const Indices around = graph.elementsOfNode[node];
        std::copy_if(around.begin(), around.end(), std::back_inserter(layer),
                     [&](int other) { return parts[other] < 0; });
      }
    }
    std::sort(layer.begin(), layer.end());
    layer.erase(std::unique(layer.begin(), layer.end()), layer.end());
  }
}

}  // namespace

ElementGraph::ElementGraph(Graph nodesOfElements, int nodeCount)
    : nodes(std::move(nodesOfElements)),
      elementsOfNode(transpose(nodes, nodeCount)),
      neighbours(symmetrized(maximalIntersections(nodes, elementsOfNode))) {}

std::vector<int> ElementGraph::sharedNodes(int a, int b) const {
  std::vector<int> shared;
  std::set_intersection(nodes[a].begin(), nodes[a].end(), nodes[b].begin(), nodes[b].end(),
                        std::back_inserter(shared));
  return shared;
}

Graph elementsOfParts(const Parts& parts) { return membersOf(parts, countParts(parts)); }

Parts connectedParts(const Graph& sets, int items) {
  std::vector<int> earlier = diagonalGraph(items).entries;
  const auto firstOf = [&](int item) {
    while (earlier[item] != item) item = earlier[item] = earlier[earlier[item]];
    return item;
  };
  Parts parts(items, -1);
  for (int set = 0; set < sets.size(); ++set) {
    for (const int item : sets[set]) {
      const auto [low, high] = std::minmax({firstOf(item), firstOf(sets[set][0])});
      earlier[high] = low;
      parts[item] = 0;
    }
  }
  for (int item = 0, count = 0; item < items; ++item) {
    if (parts[item] == 0) parts[item] = earlier[item] == item ? count++ : parts[earlier[item]];
  }
  return parts;
}

Parts splitDisconnected(const ElementGraph& graph, const Parts& parts) {
  Graph joined;
  for (int element = 0; element < graph.size(); joined.closeRow(), ++element) {
    if (parts[element] < 0) continue;
    joined.entries.push_back(element);
    for (const int other : graph.neighbours[element]) {
      if (parts[other] == parts[element]) joined.entries.push_back(other);
    }
  }
  return connectedParts(joined, graph.size());
}

void attachLeftovers(const ElementGraph& graph, Parts& parts) {
  std::vector<int> leftovers;
  for (int element = 0; element < graph.size(); ++element) {
    if (parts[element] < 0) leftovers.push_back(element);
  }
  int count = countParts(parts);
  growParts(graph, leftovers, parts);
  for (const int element : leftovers) {
    if (parts[element] >= 0) continue;
    parts[element] = count++;
    std::vector<int> layer;
    for (const int other : graph.neighbours[element]) {
      if (parts[other] < 0) layer.push_back(other);
    }
    growParts(graph, layer, parts);
  }
}

}  // namespace MueLuAMGe
