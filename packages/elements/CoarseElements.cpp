#include "elements/CoarseElements.hpp"

#include <algorithm>
#include <cstdlib>

#include "elements/Halo.hpp"
#include "elements/RowExchange.hpp"
#include "kernels/ElementProjection.hpp"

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
  std::unordered_multimap<std::uint64_t, int> groupsBySignature;
  std::vector<int> lastSeenIn(p.columnNodes(), -1);
  std::vector<int> touched;
  for (int element = 0; element < elements.size(); ++element) {
    if (!elements.inCharge(element)) continue;
    touched.clear();
    std::uint64_t signature = 0;
    for (const int node : elements.nodes[element]) {
      for (const int coarse : p.blocks[node]) {
        if (lastSeenIn[coarse] == element) continue;
        lastSeenIn[coarse] = element;
        touched.push_back(coarse);
        signature += scramble(coarse);
      }
    }
    if (touched.empty()) continue;
    std::sort(touched.begin(), touched.end());
    const auto [first, last] = groupsBySignature.equal_range(signature);
    auto group = std::find_if(first, last, [&](const auto& candidate) {
      const Indices nodes = merging.coarseNodes[candidate.second];
      return std::equal(nodes.begin(), nodes.end(), touched.begin(), touched.end());
    });
    if (group == last) {
      group = groupsBySignature.emplace(signature, merging.coarseNodes.size());
      merging.coarseNodes.entries.insert(merging.coarseNodes.entries.end(), touched.begin(),
                                         touched.end());
      merging.coarseNodes.closeRow();
    }
    groupOf[element] = group->second;
  }
  merging.members = membersOf(groupOf, merging.coarseNodes.size());
  return merging;
}

/// Absorbs each coarse element into the smallest-so-far maximal one whose nodes include its own.
Merging absorbSubsets(const Merging& given, int coarseNodes, int elementCount) {
  const int groups = given.coarseNodes.size();
  std::vector<int> bySize = diagonalGraph(groups).entries;
  std::stable_sort(bySize.begin(), bySize.end(), [&](int a, int b) {
    return given.coarseNodes[a].size() > given.coarseNodes[b].size();
  });
  const Graph groupsOfNode = transpose(given.coarseNodes, coarseNodes);
  std::vector<int> host(groups, -1);
  for (const int group : bySize) {
    const Indices nodes = given.coarseNodes[group];
    host[group] = group;
    for (const int other : groupsOfNode[nodes[0]]) {
      const Indices others = given.coarseNodes[other];
      if (other != group && host[other] == other &&
          std::includes(others.begin(), others.end(), nodes.begin(), nodes.end())) {
        host[group] = other;
      }
    }
  }
  Merging merged;
  std::vector<int> number(groups, -1);
  for (int group = 0; group < groups; ++group) {
    if (host[group] != group) continue;
    number[group] = merged.coarseNodes.size();
    merged.coarseNodes.entries.insert(merged.coarseNodes.entries.end(),
                                      given.coarseNodes[group].begin(),
                                      given.coarseNodes[group].end());
    merged.coarseNodes.closeRow();
  }
  std::vector<int> groupOf(elementCount, -1);
  for (int group = 0; group < groups; ++group) {
    for (const int element : given.members[group]) groupOf[element] = number[host[group]];
  }
  merged.members = membersOf(groupOf, merged.coarseNodes.size());
  return merged;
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
  plan.coarseNodes.entries.insert(plan.coarseNodes.entries.end(), coarseNodes.begin(),
                                  coarseNodes.end());
  plan.coarseNodes.closeRow();
  plan.useStarts.push_back(plan.elements.size());
}

/// The coarse elements with their global ids, and no values yet.
ElementSet nameUnknowns(const Graph& coarseNodes, const NodeSpace& coarse,
                        const std::vector<GlobalIndex>& ids) {
  ElementSet set;
  for (int element = 0; element < coarseNodes.size(); ++element) {
    set.starts.push_back(set.starts.back());
    for (const int node : coarseNodes[element]) set.starts.back() += coarse.sizeOf(node);
  }
  const HostArray<GlobalIndex> all("MueLuAMGe::coarse element ids", set.starts.back());
  GlobalIndex* next = all.data();
  for (const int node : coarseNodes.entries)
    next = std::copy_n(&ids[coarse.starts()[node]], coarse.sizeOf(node), next);
  set.ids = all;
  return set;
}

}  // namespace

ElementSet projectAndMerge(const LocalElements& elements, const Prolongator& p,
                           const BlockSystem& system, const std::vector<GlobalIndex>& coarseIds) {
  NodeSpace coarse = p.coarse;
  const BlockMatrix rows = withGhostRows(rowsOfProlongator(p, system), elements.space, coarse);
  Merging merging = mergeByCoarseNodes(elements, rows);
  if (getenv("ABSORB")) merging = absorbSubsets(merging, coarse.size(), elements.size());
  ElementSet set = nameUnknowns(merging.coarseNodes, coarse, withGhosts(coarse, coarseIds));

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
