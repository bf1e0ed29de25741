#include "elements/spaces/coarse/CoarseElements.hpp"

#include <algorithm>
#include <utility>

#include "kernels/elements/ElementProjection.hpp"
#include "kernels/sparse/GraphLoops.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kPositionsPerBatch = std::size_t{1} << (kRunsOnHost ? 17U : 24U);

struct Merging {
  Graph members;      ///< the fine elements of each coarse one
  Graph coarseNodes;  ///< of each coarse element
};

/// For each element in this rank's charge, its coarse nodes in ascending order.
Graph coarseNodesOfElements(const LocalElements& elements, const BlockMatrix& p) {
  const auto fill = [&](Interval own, Graph& part) {
    std::vector<int> lastSeenIn(p.columnNodes(), -1);
    reserveLarge(part.entries, elements.nodes.starts[own.last] - elements.nodes.starts[own.first]);
    for (int element = own.first; element < own.last; part.closeRow(), ++element) {
      if (!elements.inCharge(element)) continue;
      for (const int node : elements.nodes[element]) {
        for (const int coarse : p.blocks[node]) {
          if (std::exchange(lastSeenIn[coarse], element) != element) part.entries.push_back(coarse);
        }
      }
      std::sort(part.entries.begin() + part.starts.back(), part.entries.end());
    }
  };
  return graphByRows("coarse nodes of elements", elements.size(), workOf(elements.nodes), fill);
}

Merging mergeByCoarseNodes(const LocalElements& elements, const BlockMatrix& p) {
  const Graph touched = coarseNodesOfElements(elements, p);
  // Each element's first equal. The first ones with the same lowest coarse node form a short list.
  std::vector<int> groupOf = largeVector(elements.size(), -1);
  std::vector<int> next = largeVector<int>(elements.size());
  std::vector<int> head(p.columnNodes(), -1);
  ColumnShares(touched, p.columnNodes())
      .forEachRow("merge elements", [&](int element, Interval own) {
        const Indices nodes = touched[element];
        if (nodes.size() == 0 || !own.holds(nodes[0])) return;
        int first = head[nodes[0]];
        while (first >= 0 && nodes != touched[first]) first = next[first];
        if (first < 0) next[element] = std::exchange(head[nodes[0]], first = element);
        groupOf[element] = first;
      });
  Merging merging;
  for (int element = 0; element < elements.size(); ++element) {
    if (groupOf[element] == element) {
      groupOf[element] = merging.coarseNodes.size();
      merging.coarseNodes.appendRow(touched[element]);
    } else if (groupOf[element] >= 0) {
      groupOf[element] = groupOf[groupOf[element]];
    }
  }
  merging.members = membersOf(groupOf, merging.coarseNodes.size());
  return merging;
}

void planCoarseElement(const LocalElements& elements, Indices members, Indices coarseNodes,
                       std::vector<int>& placeOfNode, ProjectionPlan& plan) {
  int size = 0;
  for (const int element : members) {
    for (const int node : elements.nodes[element]) {
      if (placeOfNode[node] >= 0) continue;
      placeOfNode[node] = size;
      size += elements.space.sizeOf(node);
      plan.fineNodes.entries.push_back(node);
    }
    elements.use(element, 1, placeOfNode, plan.elements);
  }
  plan.fineNodes.closeRow();
  for (const int node : plan.fineNodes[plan.fineNodes.size() - 1]) placeOfNode[node] = -1;
  plan.coarseNodes.appendRow(coarseNodes);
  plan.useStarts.push_back(plan.elements.size());
}

/// `group` takes the rows of P, on all nodes of the elements.
ElementSet projectGroups(const LocalElements& elements, const Prolongator& p,
                         const BlockSystem& system, const std::vector<GlobalIndex>& coarseIds,
                         const std::function<Merging(const BlockMatrix&)>& group) {
  NodeSpace coarse = p.coarse;
  const BlockMatrix rows = withGhostRows(rowsOfProlongator(p, system), elements.space, coarse);
  const Merging merging = group(rows);
  ElementSet set =
      elementsOnNodes(merging.coarseNodes, coarse.starts(), withGhosts(coarse, coarseIds));

  const std::vector<Offset> starts = triangleStarts(set.starts);
  const Vector values = uninitialized<double>("coarse elements", starts.back());
  const Shares shares(set.size(), workOf(elements.unknowns));
  std::vector<std::vector<int>> placeOfNode(shares.size());
  std::vector<ProjectionPlan> plans(shares.size());
  const auto planBatch = [&](int share, Interval rest) {
    placeOfNode[share].resize(elements.space.size(), -1);
    ProjectionPlan plan;
    plan.elements.positions.reserve(2 * kPositionsPerBatch);
    int next = rest.first;
    for (; next < rest.last && plan.elements.positions.size() < kPositionsPerBatch; ++next)
      planCoarseElement(elements, merging.members[next], merging.coarseNodes[next],
                        placeOfNode[share], plan);
    plans[share] = std::move(plan);
    return next;
  };
  forEachBatch("plan coarse elements", shares, planBatch, [&](int share, Interval batch) {
    projectElements(plans[share], elements.matrices, rows,
                    borrow(&starts[batch.first], batch.size()), values);
  });
  set.values = values;
  return set;
}

}  // namespace

ElementSet projectAndMerge(const LocalElements& elements, const Prolongator& p,
                           const BlockSystem& system, const std::vector<GlobalIndex>& coarseIds) {
  return projectGroups(elements, p, system, coarseIds,
                       [&](const BlockMatrix& rows) { return mergeByCoarseNodes(elements, rows); });
}

ElementSet localGalerkinElements(const LocalElements& elements, const Graph& groups,
                                 const Prolongator& p, const BlockSystem& system,
                                 const std::vector<GlobalIndex>& coarseIds) {
  const Graph nodes = multiply(groups, elements.nodes, elements.space.size());
  return projectGroups(elements, p, system, coarseIds, [&](const BlockMatrix& rows) {
    return Merging{groups, multiply(nodes, rows.blocks, rows.columnNodes())};
  });
}

}  // namespace MueLuAMGe
