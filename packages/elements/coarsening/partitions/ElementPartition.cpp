#include "elements/coarsening/partitions/ElementPartition.hpp"

#include <algorithm>
#include <stdexcept>

#include "elements/coarsening/Cover.hpp"
#include "elements/coarsening/partitions/Partitioners.hpp"

namespace MueLuAMGe {
namespace {

/// A dense eigenproblem of this size takes minutes.
constexpr int kMostAgglomerateUnknowns = 4000;

/// The elements that this rank agglomerates. One stays with the rank that was given it if that owns
/// any of its nodes, so that the user's parts remain whole.
std::vector<int> elementsToPartition(const LocalElements& elements) {
  const int given = givenElementCount(elements);
  std::vector<int> chosen;
  for (int element = 0; element < elements.size(); ++element) {
    const int giver =
        element < given ? elements.space.comm().rank() : elements.origins[element - given].rank;
    const Indices nodes = elements.nodes[element];
    const bool stays = std::any_of(nodes.begin(), nodes.end(), [&](int node) {
      return elements.space.idOf(node).rank == giver;
    });
    if (stays ? element < given : element >= given && elements.inCharge(element))
      chosen.push_back(element);
  }
  return chosen;
}

/// Appends the cells of the copies to those of the given elements. Collective.
std::vector<GridCell> withCellsOfCopies(const LocalElements& elements,
                                        std::vector<GridCell> cells) {
  NodeSpace all = numberSets(elements.space.comm(), givenElementCount(elements));
  for (const NodeId origin : elements.origins) all.include(origin, 1);
  return withGhostNodes(all, std::move(cells));
}

Parts partitionByCells(const ElementGraph& graph, const std::vector<int>& chosen,
                       const std::vector<GridCell>& cells) {
  std::map<GridCell, int> numberOf;
  Parts parts;
  for (const int element : chosen)
    parts.push_back(numberOf.try_emplace(cells[element], numberOf.size()).first->second);
  return splitDisconnected(graph, parts);
}

/// The elements of each part, by their numbers in the LocalElements.
Graph chosenOfParts(const Parts& parts, const std::vector<int>& chosen) {
  Graph members = elementsOfParts(parts);
  for (int& element : members.entries) element = chosen[element];
  return members;
}

struct TwoPartitions {
  Parts cores;
  Parts agglomerates;
};

TwoPartitions partitionTwice(const LocalElements& elements, const std::vector<int>& chosen,
                             const PartitionRequest& request, const std::vector<GridCell>& cells) {
  using Method = PartitionRequest::Method;
  const NodeSpace& space = elements.space;
  Graph nodes;
  for (const int element : chosen) nodes.appendRow(elements.nodes[element]);
  if (request.method == Method::stars) {
    // The agglomerates come first here, since it is their shape that sets the convergence.
    const Parts parts = partitionAroundNodes(nodes, space, request.unknowns, request.allowSingle);
    return {request.staggered ? partitionAtCorners(nodes, space.size(), parts) : parts, parts};
  }
  const ElementGraph graph(sortedRows(std::move(nodes)), space.size());
  const Parts parts = request.method == Method::cells   ? partitionByCells(graph, chosen, cells)
                      : request.method == Method::graph ? partitionByGraph(graph, request.size)
                                                        : partitionByFaceWeights(graph);
  return {parts, request.staggered ? stagger(graph, parts) : parts};
}

void requireSmallAgglomerates(const Graph& nodes, const NodeSpace& space) {
  for (int agglomerate = 0; agglomerate < nodes.size(); ++agglomerate) {
    const int unknowns = space.unknownsIn(nodes[agglomerate]);
    if (unknowns <= kMostAgglomerateUnknowns) continue;
    throw std::length_error("an agglomerate has " + std::to_string(unknowns) +
                            " unknowns, too many for a dense eigenproblem; choose smaller "
                            "agglomerates, fewer modes or fewer levels");
  }
}

}  // namespace

int givenElementCount(const LocalElements& elements) {
  return elements.size() - static_cast<int>(elements.origins.size());
}

Agglomerates partitionElements(const LocalElements& elements, const PartitionRequest& request) {
  using Method = PartitionRequest::Method;
  const bool byCells = request.method == Method::cells;
  const auto cells = byCells ? withCellsOfCopies(elements, request.cells) : std::vector<GridCell>();
  Agglomerates result;
  elements.space.comm().together([&] {
    const std::vector<int> chosen = elementsToPartition(elements);
    const TwoPartitions parts = partitionTwice(elements, chosen, request, cells);
    Cores& cores = result.cores.emplace();
    cores.elements = chosenOfParts(parts.cores, chosen);
    for (int core = 0; byCells && core < cores.elements.size(); ++core)
      cores.cells.push_back(cells[cores.elements[core][0]]);

    result.elements = chosenOfParts(parts.agglomerates, chosen);
    result.weights.assign(result.elements.entries.size(), 1.0);
    result.nodes = sortedRows(multiply(result.elements, elements.nodes, elements.space.size()));
    requireSmallAgglomerates(result.nodes, elements.space);
  });
  return result;
}

}  // namespace MueLuAMGe
