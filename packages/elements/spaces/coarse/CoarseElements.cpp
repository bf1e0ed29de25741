#include "elements/spaces/coarse/CoarseElements.hpp"

#include <algorithm>
#include <utility>

#include "elements/parallel/Halo.hpp"
#include "elements/parallel/RowExchange.hpp"
#include "kernels/elements/ElementProjection.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kPositionsPerBatch = std::size_t{1} << (kRunsOnHost ? 17U : 24U);

struct Merging {
  Graph members;      ///< the fine elements of each coarse one
  Graph coarseNodes;  ///< of each coarse element, ascending
};

Merging mergeByCoarseNodes(const LocalElements& elements, const BlockMatrix& p) {
  Merging merging;
  std::vector<int> groupOf(elements.size(), -1);
  // The groups whose lowest coarse node is the same form a short list.
  std::vector<int> firstGroupOf(p.columnNodes(), -1);
  std::vector<int> nextGroup;
  std::vector<int> lastSeenIn(p.columnNodes(), -1);
  std::vector<int> touched;
  for (int element = 0; element < elements.size(); ++element) {
    if (!elements.inCharge(element)) continue;
    touched.clear();

    for (const int node : elements.nodes[element]) {
      for (const int coarse : p.blocks[node]) {
        if (lastSeenIn[coarse] == element) continue;
        lastSeenIn[coarse] = element;
        touched.push_back(coarse);
      }
    }
    if (touched.empty()) continue;
    std::sort(touched.begin(), touched.end());
    const auto matches = [&](Indices nodes) {
      return std::equal(nodes.begin(), nodes.end(), touched.begin(), touched.end());
    };
    int group = firstGroupOf[touched[0]];
    while (group >= 0 && !matches(merging.coarseNodes[group])) group = nextGroup[group];
    if (group < 0) {
      group = merging.coarseNodes.size();
      nextGroup.push_back(std::exchange(firstGroupOf[touched[0]], group));
      merging.coarseNodes.appendRow(touched);
    }
    groupOf[element] = group;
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

}  // namespace

ElementSet projectAndMerge(const LocalElements& elements, const Prolongator& p,
                           const BlockSystem& system, const std::vector<GlobalIndex>& coarseIds) {
  NodeSpace coarse = p.coarse;
  const BlockMatrix rows = withGhostRows(rowsOfProlongator(p, system), elements.space, coarse);
  const Merging merging = mergeByCoarseNodes(elements, rows);

  ElementSet set =
      elementsOnNodes(merging.coarseNodes, coarse.starts(), withGhosts(coarse, coarseIds));

  const std::vector<Offset> starts = triangleStarts(set.starts);
  const Vector values = uninitialized<double>("coarse elements", starts.back());
  std::vector<int> placeOfNode(elements.space.size(), -1);
  for (int next = 0; next < set.size();) {
    const int first = next;
    ProjectionPlan plan;
    for (; next < set.size() && plan.elements.positions.size() < kPositionsPerBatch; ++next) {
      planCoarseElement(elements, merging.members[next], merging.coarseNodes[next], placeOfNode,
                        plan);
    }
    projectElements(plan, elements.matrices, rows, borrow(&starts[first], next - first), values);
  }
  set.values = values;
  return set;
}

}  // namespace MueLuAMGe
