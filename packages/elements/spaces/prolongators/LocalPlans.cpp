#include "elements/spaces/prolongators/LocalPlans.hpp"

#include <algorithm>

#include "elements/coarsening/Cover.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {

void SumPlanner::add(Indices nodes, Indices members, ProjectionPlan& plan) {
  int place = 0;
  for (const int node : nodes) {
    plan.fineNodes.entries.push_back(node);
    placeOfNode_[node] = place;
    place += elements_.space.sizeOf(node);
  }
  plan.fineNodes.closeRow();
  for (const int element : members) elements_.use(element, 1, placeOfNode_, plan.elements);
  plan.useStarts.push_back(plan.elements.size());
}

ProjectionPlan SumPlanner::planAll(const Graph& nodes, const Graph& members) {
  ProjectionPlan plan;
  for (int i = 0; i < nodes.size(); ++i) add(nodes[i], members[i], plan);
  return plan;
}

std::vector<double> sharesByNorm(const LocalElements& elements, const Agglomerates& agglomerates) {
  const std::vector<double> norms =
      patchNorms(SumPlanner(elements).planAll(agglomerates.nodes, agglomerates.elements),
                 elements.matrices, elements.space.starts());
  std::vector<double> weights;
  for (const int i : rangeOfEach(agglomerates.nodes.starts)) weights.push_back(norms[i]);
  return sharesOf(agglomerates.nodes, std::move(weights), elements.space);
}

VectorTable tableOf(const std::vector<Vector>& vectors, const NodeSpace& space) {
  const Halo halo(space);
  const Offset length = space.unknowns();
  const auto count = static_cast<int>(vectors.size());
  const Vector all = uninitialized<double>("table of vectors", count * length);
  for (int k = 0; k < count; ++k) {
    const Vector column = slice(all, k * length, (k + 1) * length);
    combine(1, vectors[k], 0, column, space.ownedUnknowns());
    halo.update(column);
  }
  return {all, count, space.unknowns()};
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

BlockMatrix identityOn(const NodeSpace& space) {
  BlockMatrix identity =
      makeBlockMatrix(space.starts(), space.starts(), diagonalGraph(space.size()));
  std::vector<double> values(identity.nonzeros(), 0.0);
  for (int node = 0; node < space.size(); ++node) {
    for (Offset i = 0; i < space.sizeOf(node); ++i)
      values[identity.panelStarts[node] + i * (space.sizeOf(node) + 1)] = 1;
  }
  identity.values = upload("identity", values);
  return identity;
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
  std::vector<int> sets(space.owned(), -1);
  for (int set = 0; set < nodes.size(); ++set) {
    for (const int node : nodes[set]) {
      if (node < space.owned()) sets[node] = set;
    }
  }
  return sets;
}

void requireSmallPatches(const Graph& patches, const NodeSpace& space, const std::string& name,
                         const std::string& remedy) {
  constexpr int kMostPatchUnknowns = 4000;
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

ElementSet localGalerkinElements(const LocalElements& elements, const Graph& groups,
                                 const Prolongator& p, const BlockSystem& system,
                                 const std::vector<GlobalIndex>& coarseIds) {
  NodeSpace coarse = p.coarse;
  const BlockMatrix rows = withGhostRows(rowsOfProlongator(p, system), elements.space, coarse);
  const Graph nodes = multiply(groups, elements.nodes, elements.space.size());
  ProjectionPlan plan = SumPlanner(elements).planAll(nodes, groups);
  plan.coarseNodes = multiply(nodes, rows.blocks, coarse.size());

  ElementSet set =
      elementsOnNodes(plan.coarseNodes, coarse.starts(), withGhosts(coarse, coarseIds));
  const std::vector<Offset> starts = triangleStarts(set.starts);
  const Vector values = uninitialized<double>("coarse elements", starts.back());
  projectElements(plan, elements.matrices, rows, borrow(starts), values);
  set.values = values;
  return set;
}

}  // namespace MueLuAMGe
