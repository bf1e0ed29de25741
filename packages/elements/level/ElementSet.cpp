#include "elements/level/ElementSet.hpp"

#include <algorithm>

namespace MueLuAMGe {

ElementSet viewOf(const Elements& elements) {
  ElementSet set;
  if (elements.size() == 0) return set;
  set.starts.reserve(elements.size() + 1);
  for (std::size_t element = 0; element < elements.size(); ++element)
    appendRange(set.starts, static_cast<Offset>(elements.unknownCount(element)));
  set.ids = HostArray<const GlobalIndex>(elements.unknowns(0), set.starts.back());
  set.values = borrow(elements.lowerTriangle(0), triangleStarts(set.starts).back());
  return set;
}

ElementSet elementsOnNodes(const Graph& nodes, const std::vector<int>& nodeStarts,
                           const std::vector<GlobalIndex>& ids) {
  const auto sizeOf = [&](int node) { return nodeStarts[node + 1] - nodeStarts[node]; };
  ElementSet set;
  for (int element = 0; element < nodes.size(); ++element) {
    Offset size = 0;
    for (const int node : nodes[element]) size += sizeOf(node);
    appendRange(set.starts, size);
  }
  const HostArray<GlobalIndex> all("MueLuAMGe::coarse element ids", set.starts.back());
  GlobalIndex* next = all.data();
  for (const int node : nodes.entries)
    next = std::copy_n(ids.data() + nodeStarts[node], sizeOf(node), next);
  set.ids = all;
  return set;
}

std::vector<Offset> triangleStarts(const std::vector<int>& starts) {
  std::vector<Offset> triangles(starts.size(), 0);
  for (std::size_t i = 1; i < starts.size(); ++i) {
    const Offset size = starts[i] - starts[i - 1];
    triangles[i] = triangles[i - 1] + size * (size + 1) / 2;
  }
  return triangles;
}

}  // namespace MueLuAMGe
