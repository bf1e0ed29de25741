#include <algorithm>
#include <cmath>

#include "elements/coarsening/partitions/Partitioners.hpp"
#include "elements/coarsening/partitions/Zoltan2Parts.hpp"

namespace MueLuAMGe {
namespace {

/// The mean, over the elements, of the most elements around one of their nodes.
double typicalValence(const ElementGraph& graph) {
  double sum = 0;
  for (int element = 0; element < graph.size(); ++element) {
    int most = 2;
    for (const int node : graph.nodes[element])
      most = std::max(most, graph.elementsOfNode[node].size());
    sum += most;
  }
  return sum / graph.size();
}

std::vector<double> faceSizes(const ElementGraph& graph) {
  std::vector<double> sizes;
  sizes.reserve(graph.neighbours.entries.size());
  for (int element = 0; element < graph.size(); ++element) {
    for (const int other : graph.neighbours[element])
      sizes.push_back(static_cast<double>(graph.sharedNodes(element, other).size()));
  }
  return sizes;
}

}  // namespace

Parts partitionByGraph(const ElementGraph& graph, int size) {
  if (graph.size() == 0) return {};
  const double wanted = size > 0 ? size : typicalValence(graph);
  const auto count = static_cast<int>(std::lround(graph.size() / wanted));
  Parts parts = count > 1 && !graph.neighbours.entries.empty()
                    ? zoltan2Parts(graph.neighbours, faceSizes(graph), count)
                    : Parts(graph.size(), 0);
  parts = splitDisconnected(graph, parts);

  // Splinters would each cost as many coarse unknowns as a whole part.
  const Graph pieces = elementsOfParts(parts);
  for (int& part : parts) part = 2 * pieces[part].size() < wanted ? -1 : part;
  attachLeftovers(graph, parts);
  return splitDisconnected(graph, parts);
}

}  // namespace MueLuAMGe
