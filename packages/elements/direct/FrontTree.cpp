#include "elements/direct/FrontTree.hpp"

#include <Zoltan2_config.h>
#include <trilinos_amd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>

#ifdef HAVE_ZOLTAN2_SCOTCH
#include <scotch.h>
#endif

namespace MueLuAMGe {
namespace {

/// The pattern and its transpose, without the diagonal.
Graph adjacencyOf(const Graph& pattern) {
  const Graph mirrored = transpose(pattern, pattern.size());
  std::vector<int> lastSeenIn(pattern.size(), -1);
  Graph graph;
  for (int node = 0; node < pattern.size(); ++node) {
    lastSeenIn[node] = node;
    for (const Indices list : {pattern[node], mirrored[node]}) {
      for (const int other : list) {
        if (lastSeenIn[other] != node) graph.entries.push_back(other);
        lastSeenIn[other] = node;
      }
    }
    graph.closeRow();
  }
  return graph;
}

/// Empty if Trilinos has no Scotch, or that fails.
std::vector<int> nestedDissection([[maybe_unused]] const Graph& graph,
                                  [[maybe_unused]] const std::vector<int>& sizes) {
#ifdef HAVE_ZOLTAN2_SCOTCH
  using Numbers = std::vector<SCOTCH_Num>;
  Numbers starts(graph.starts.begin(), graph.starts.end());
  Numbers entries(graph.entries.begin(), graph.entries.end());
  Numbers weights(sizes.begin(), sizes.end());
  Numbers order(graph.size());
  SCOTCH_Graph handle;
  SCOTCH_Strat strategy;
  SCOTCH_graphInit(&handle);
  SCOTCH_stratInit(&strategy);
  // A second try at each separator costs more than it saves.
  SCOTCH_stratGraphOrderBuild(&strategy, SCOTCH_STRATSPEED, 0, 0.2);
  SCOTCH_randomReset();
  const bool done =
      SCOTCH_graphBuild(&handle, 0, graph.size(), starts.data(), nullptr, weights.data(), nullptr,
                        starts.back(), entries.data(), nullptr) == 0 &&
      SCOTCH_graphOrder(&handle, &strategy, nullptr, order.data(), nullptr, nullptr, nullptr) == 0;
  SCOTCH_stratExit(&strategy);
  SCOTCH_graphExit(&handle);
  if (done) return {order.begin(), order.end()};
#endif
  return {};
}

std::vector<int> eliminationOrder(const Graph& graph, const std::vector<int>& sizes) {
  std::vector<int> order = diagonalGraph(graph.size()).entries;
  if (graph.entries.empty()) return order;
  if (std::vector<int> nested = nestedDissection(graph, sizes); !nested.empty()) return nested;
  trilinos_amd_order(graph.size(), graph.starts.data(), graph.entries.data(), order.data(), nullptr,
                     nullptr);
  return order;
}

/// A front in the making. Its nodes go by their places in the order of elimination.
struct GrowingFront : FrontTree::Front {
  double pivotCount = 0;
  double boundaryCount = 0;
  double zeros = 0;
};

/// Makes the child's pivots the parent's, if that stores few more zeros.
bool absorb(GrowingFront& child, GrowingFront& parent) {
  constexpr double kZeroShare = 0.08;
  constexpr double kSmallFront = 12;
  const double pivots = child.pivotCount + parent.pivotCount;
  const double zeros =
      child.zeros + parent.zeros +
      child.pivotCount * (parent.pivotCount + parent.boundaryCount - child.boundaryCount);
  if (pivots > kSmallFront && zeros > kZeroShare * pivots * (pivots / 2 + parent.boundaryCount))
    return false;
  child.pivots.insert(child.pivots.end(), parent.pivots.begin(), parent.pivots.end());
  parent.pivots = std::move(child.pivots);
  parent.children.insert(parent.children.end(), child.children.begin(), child.children.end());
  parent.pivotCount = pivots;
  parent.zeros = zeros;
  child = {};
  return true;
}

/// A front for each place; those that were absorbed are empty.
std::vector<GrowingFront> growFronts(const Graph& graph, const std::vector<int>& sizes,
                                     const std::vector<int>& order) {
  const std::vector<int> placeOf = membersOf(order, graph.size()).entries;
  std::vector<GrowingFront> fronts(graph.size());
  std::vector<int> lastSeenIn(graph.size(), -1);
  for (int place = 0; place < graph.size(); ++place) {
    GrowingFront& front = fronts[place];
    const auto join = [&](int other) {
      if (other <= place || lastSeenIn[other] == place) return;
      lastSeenIn[other] = place;
      front.boundary.push_back(other);
      front.boundaryCount += sizes[order[other]];
    };
    const std::vector<int> children = std::move(front.children);
    front.children.clear();
    for (const int child : children)
      std::for_each(fronts[child].boundary.begin(), fronts[child].boundary.end(), join);
    for (const int node : graph[order[place]]) join(placeOf[node]);
    front.pivots = {place};
    front.pivotCount = sizes[order[place]];
    for (const int child : children) {
      if (!absorb(fronts[child], front)) front.children.push_back(child);
    }
    if (front.boundary.empty()) continue;
    fronts[*std::min_element(front.boundary.begin(), front.boundary.end())].children.push_back(
        place);
  }
  return fronts;
}

}  // namespace

FrontTree planFronts(const Graph& pattern, const std::vector<int>& starts) {
  std::vector<int> sizes(pattern.size());
  for (int node = 0; node < pattern.size(); ++node) sizes[node] = starts[node + 1] - starts[node];
  const Graph graph = adjacencyOf(pattern);
  const std::vector<int> order = eliminationOrder(graph, sizes);
  FrontTree tree;
  std::vector<int> numberOf;
  for (GrowingFront& front : growFronts(graph, sizes, order)) {
    numberOf.push_back(static_cast<int>(tree.fronts.size()));
    if (front.pivots.empty()) continue;
    tree.entries += front.pivotCount * ((front.pivotCount + 1) / 2 + front.boundaryCount);
    for (std::vector<int>* places : {&front.pivots, &front.boundary}) {
      std::sort(places->begin(), places->end());
      for (int& place : *places) place = order[place];
    }
    for (int& child : front.children) child = numberOf[child];
    tree.fronts.push_back(std::move(static_cast<FrontTree::Front&>(front)));
  }
  return tree;
}

}  // namespace MueLuAMGe
