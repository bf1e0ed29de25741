#include "elements/spaces/prolongators/LocalPlans.hpp"

#include <algorithm>

#include "elements/coarsening/Cover.hpp"

namespace MueLuAMGe {

void addSum(const LocalElements& elements, const Agglomerates& agglomerates, int agglomerate,
            std::vector<int>& placeOfNode, ProjectionPlan& plan) {
  int place = 0;
  for (const int node : agglomerates.nodes[agglomerate]) {
    placeOfNode[node] = place;
    place += elements.space.sizeOf(node);
  }
  plan.fineNodes.appendRow(agglomerates.nodes[agglomerate]);
  for (const int element : agglomerates.elements[agglomerate])
    elements.use(element, 1, placeOfNode, plan.elements);
  plan.useStarts.push_back(plan.elements.size());
}

ProjectionPlan planSums(const LocalElements& elements, const Agglomerates& agglomerates) {
  ProjectionPlan plan;
  std::vector<int> placeOfNode(elements.space.size());
  for (int i = 0; i < agglomerates.size(); ++i)
    addSum(elements, agglomerates, i, placeOfNode, plan);
  return plan;
}

std::vector<double> sharesByNorm(const LocalElements& elements, const Agglomerates& agglomerates) {
  const std::vector<double> norms =
      patchNorms(planSums(elements, agglomerates), elements.matrices, elements.space.starts());
  std::vector<double> weights;
  for (const int i : rangeOfEach(agglomerates.nodes.starts)) weights.push_back(norms[i]);
  return sharesOf(agglomerates.nodes, std::move(weights), elements.space);
}

std::vector<Vector> scaledSolutions(const BlockSystem& system, const std::vector<Vector>& vectors) {
  const int size = system.nodes.ownedUnknowns();
  const std::vector<int> same = diagonalGraph(size).entries;
  std::vector<Vector> scaled;
  for (const Vector& vector : vectors) {
    scaled.push_back(uninitialized<double>("scaled vector", size));
    scatterScaled(BlockView(system.diagonal.factor), borrow(same), vector, 0, scaled.back());
    Kokkos::fence();
  }
  return scaled;
}

Graph reachedOutside(const Graph& patches, const BlockMatrix& a, const BlockMatrix& p) {
  const Graph around = multiply(patches, a.blocks, a.columnNodes());
  Graph outside;
  for (int i = 0; i < patches.size(); ++i) {
    for (const int node : around[i]) {
      if (!std::binary_search(patches[i].begin(), patches[i].end(), node))
        outside.entries.push_back(node);
    }
    outside.closeRow();
  }
  return sortedRows(multiply(outside, p.blocks, p.columnNodes()));
}

Prolongator fromScaledFunctions(BlockMatrix functions, const NodeSpace& space,
                                const BlockSystem& system) {
  functions.columnStarts = space.starts();
  scaleColumns(functions, withGhostBlocks(system.diagonal.inverse, space));
  return prolongatorFromFunctions(std::move(functions), space, system);
}

std::vector<int> lastSetOfNodes(const Graph& nodes, const NodeSpace& space) {
  std::vector<int> sets = groupOfEach(nodes, space.size());
  sets.resize(space.owned());
  return sets;
}

void requireSmallPatches(const Graph& patches, const NodeSpace& space, const std::string& name,
                         const std::string& remedy) {
  int largest = 0;
  for (int i = 0; i < patches.size(); ++i) {
    int unknowns = 0;
    for (const int node : patches[i]) unknowns += space.sizeOf(node);
    largest = std::max(largest, unknowns);
  }
  space.comm().throwIfAny(largest <= kMostPatchUnknowns
                              ? ""
                              : name + " has " + std::to_string(largest) +
                                    " unknowns, too many for a dense problem; " + remedy);
}

}  // namespace MueLuAMGe
