#include "elements/coarsening/SmootherDomains.hpp"

#include <algorithm>

namespace MueLuAMGe {

Graph vertexStars(const LocalElements& elements) {
  const Graph& around = elements.elementsOfNode;
  const NodeSpace& space = elements.space;
  std::vector<int> counts(space.owned());  // a ghost's own list lacks those of other ranks
  for (int node = 0; node < space.owned(); ++node) counts[node] = around[node].size();
  counts = withGhostNodes(space, std::move(counts));
  std::vector<int> shared(around.size(), 0);
  std::vector<int> neighbours;
  Graph stars;
  for (int node = 0; node < space.owned(); ++node) {
    neighbours.clear();
    for (const int element : around[node]) {
      for (const int other : elements.nodes[element]) {
        if (shared[other]++ == 0) neighbours.push_back(other);
      }
    }
    const bool isVertex = std::none_of(neighbours.begin(), neighbours.end(), [&](int other) {
      return shared[other] == counts[node] && std::pair(counts[other], space.idOf(node).key()) >
                                                  std::pair(counts[node], space.idOf(other).key());
    });
    for (const int other : neighbours) {
      if (isVertex && shared[other] == counts[other]) stars.entries.push_back(other);
      shared[other] = 0;
    }
    if (isVertex && !neighbours.empty()) stars.closeRow();
  }
  return stars;
}

Graph elementDomains(const LocalElements& elements) {
  std::vector<int> lowest(elements.size(), -1);
  for (int element = 0; element < elements.size(); ++element) {
    const Indices nodes = elements.nodes[element];
    if (nodes.size() > 1 && elements.inCharge(element))
      lowest[element] = *std::min_element(nodes.begin(), nodes.end());
  }
  Graph domains;
  for (const int element : membersOf(lowest, elements.space.size()).entries)
    domains.appendRow(elements.nodes[element]);
  return domains;
}

// The matrix has all its diagonal blocks, so the product holds the lists themselves.
Graph withNeighbours(const Graph& lists, const BlockMatrix& matrix, int limit) {
  const Graph coupled = multiply(lists, matrix.blocks, matrix.columnNodes());
  return sortedRows(filtered(coupled, [&](int node) { return node < limit; }));
}

Graph withOverlap(const Graph& domains, const BlockMatrix& matrix) {
  const auto isPlain = [&](int node) { return !isHub(matrix.blocks, node); };
  return filtered(withNeighbours(filtered(domains, isPlain), matrix, matrix.rowNodes()), isPlain);
}

}  // namespace MueLuAMGe
