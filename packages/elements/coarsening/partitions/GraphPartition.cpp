#include <algorithm>
#include <array>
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

/// Scotch's parts are the smoother, but only the hypergraph partitioner is in every Trilinos.
Parts roughParts(const ElementGraph& graph, int count) {
  constexpr double kImbalance = 1.1;
  if (count < 2 || graph.neighbours.entries.empty()) return Parts(graph.size(), 0);
  if (hasScotch()) return scotchParts(graph.neighbours, faceSizes(graph), count);
  Graph faces;  // all alike, as Zoltan2 passes no weights on to it
  for (int element = 0; element < graph.size(); ++element) {
    for (const int other : graph.neighbours[element]) {
      if (other > element) faces.appendRow(std::array{element, other});
    }
  }
  return hypergraphParts(transpose(faces, graph.size()), faces.size(), count, kImbalance);
}

}  // namespace

Parts partitionByGraph(const ElementGraph& graph, int size) {
  if (graph.size() == 0) return {};
  const double wanted = size > 0 ? size : typicalValence(graph);
  const auto count = static_cast<int>(std::lround(graph.size() / wanted));
  Parts parts = splitDisconnected(graph, roughParts(graph, count));

  // Splinters would each cost as many coarse unknowns as a whole part.
  const Graph pieces = elementsOfParts(parts);
  for (int& part : parts) part = 2 * pieces[part].size() < wanted ? -1 : part;
  attachLeftovers(graph, parts);
  return splitDisconnected(graph, parts);
}

}  // namespace MueLuAMGe
