#include "elements/level/NodeGrouping.hpp"

#include <algorithm>

#include "kernels/Device.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

/// For each row, one row that stands for all with the same sets.
std::vector<int> findLeaders(const Graph& sets, const ColumnShares& shares,
                             const std::vector<bool>& apart) {
  const Interval rows{0, static_cast<int>(apart.size())};
  // A sum of random numbers stands for a row's sets. A chance match would only make a larger node.
  std::vector<std::uint64_t> signature = largeVector<std::uint64_t>(rows.size());
  shares.forEachRow("sign rows", [&](int set, Interval own) {
    const std::uint64_t mark = scramble(set);
    for (const int row : sets[set]) {
      if (own.holds(row)) signature[row] += mark;
    }
  });
  std::vector<int> leader = largeVector(rows.size(), -1);
  shares.forEachEntry("find leaders", [&](int set, int row) {
    if (leader[row] >= 0) return;
    leader[row] =
        apart[row] ? row : *std::find_if(sets[set].begin(), sets[set].end(), [&](int other) {
          return rows.holds(other) && signature[other] == signature[row] && !apart[other];
        });
  });
  for (int row = 0; row < rows.size(); ++row) leader[row] = leader[row] < 0 ? row : leader[row];
  return leader;
}

/// Whether most nodes share a set with the next, as they do on a mesh numbered with any care.
bool isLocal(const Graph& sets, const ColumnShares& shares, const std::vector<int>& nodeOf,
             int nodes) {
  constexpr int kStepOfSample = 13;  // a node costs the square of its sets' sizes
  enum State : char { inNoSet, inSet, touchesNext };
  const Interval rows{0, static_cast<int>(nodeOf.size())};
  std::vector<State> ofRow(rows.size(), inNoSet);
  shares.forEachEntry("check numbering", [&](int set, int row) {
    if (nodeOf[row] % kStepOfSample != 0 || ofRow[row] == touchesNext) return;
    const auto isNext = [&](int other) {
      return rows.holds(other) && nodeOf[other] == nodeOf[row] + 1;
    };
    ofRow[row] = std::any_of(sets[set].begin(), sets[set].end(), isNext) ? touchesNext : inSet;
  });
  std::vector<State> ofNode(nodes, inNoSet);
  for (int row = 0; row < rows.size(); ++row)
    ofNode[nodeOf[row]] = std::max(ofNode[nodeOf[row]], ofRow[row]);
  return std::count(ofNode.begin(), ofNode.end(), touchesNext) >=
         2 * std::count(ofNode.begin(), ofNode.end(), inSet);
}

/// The place of each node in breadth-first order, from nodes in few sets, which lie in corners.
std::vector<int> breadthFirstPlaces(const Graph& sets, const std::vector<int>& nodeOf, int nodes) {
  Graph nodesOfSet = sets;
  for (int& entry : nodesOfSet.entries) {
    entry = entry >= 0 && entry < static_cast<int>(nodeOf.size()) ? nodeOf[entry] : -1;
  }
  const Graph setsOfNode = transpose(nodesOfSet, nodes);
  std::vector<int> seeds = diagonalGraph(nodes).entries;
  std::stable_sort(seeds.begin(), seeds.end(),
                   [&](int a, int b) { return setsOfNode[a].size() < setsOfNode[b].size(); });
  std::vector<int> place(nodes, -1);
  std::vector<bool> done(sets.size(), false);
  std::vector<int> queue;
  const auto enqueue = [&](int node) {
    if (node < 0 || place[node] >= 0) return;
    place[node] = static_cast<int>(queue.size());
    queue.push_back(node);
  };
  std::size_t head = 0;
  for (const int seed : seeds) {
    for (enqueue(seed); head < queue.size(); ++head) {
      for (const int set : setsOfNode[queue[head]]) {
        if (!done[set]) std::for_each(nodesOfSet[set].begin(), nodesOfSet[set].end(), enqueue);
        done[set] = true;
      }
    }
  }
  return place;
}

}  // namespace

Graph groupIntoNodes(const Graph& sets, const std::vector<bool>& apart,
                     const std::vector<StiffPair>& pairs, int& joinedRows) {
  const ColumnShares shares(sets, static_cast<int>(apart.size()));
  const std::vector<int> before = findLeaders(sets, shares, apart);
  std::vector<int> leader = before;
  joinGroups(pairs, leader);
  joinedRows = 0;
  for (std::size_t row = 0; row < leader.size(); ++row) joinedRows += leader[row] != before[row];
  std::vector<int> nodeOf(apart.size(), -1);
  int nodes = 0;
  for (std::size_t row = 0; row < apart.size(); ++row) {
    if (nodeOf[leader[row]] < 0) nodeOf[leader[row]] = nodes++;
    nodeOf[row] = nodeOf[leader[row]];
  }
  if (!isLocal(sets, shares, nodeOf, nodes)) {
    const std::vector<int> place = breadthFirstPlaces(sets, nodeOf, nodes);
    for (int& node : nodeOf) node = place[node];
  }
  return membersOf(nodeOf, nodes);
}

}  // namespace MueLuAMGe
