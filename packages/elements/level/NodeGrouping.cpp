#include "elements/level/NodeGrouping.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/Device.hpp"

namespace MueLuAMGe {
namespace {

/// For each row, one row that stands for all with the same sets.
std::vector<int> findLeaders(const Graph& sets, const std::vector<bool>& apart) {
  const auto rows = static_cast<int>(apart.size());
  const auto joins = [&](int row) { return row >= 0 && row < rows && !apart[row]; };
  // A sum of random numbers stands for a row's sets. A chance match would only make a larger node.
  std::vector<std::uint64_t> signature(rows, 0);
  for (int set = 0; set < sets.size(); ++set) {
    const std::uint64_t mark = scramble(set);
    for (const int row : sets[set]) {
      if (joins(row)) signature[row] += mark;
    }
  }
  std::vector<int> leader(rows, -1);
  for (int set = 0; set < sets.size(); ++set) {
    for (const int row : sets[set]) {
      if (!joins(row) || leader[row] >= 0) continue;
      leader[row] = *std::find_if(sets[set].begin(), sets[set].end(), [&](int other) {
        return joins(other) && signature[other] == signature[row];
      });
    }
  }
  for (int row = 0; row < rows; ++row) leader[row] = leader[row] < 0 ? row : leader[row];
  return leader;
}

/// Whether most nodes share a set with the next, as they do on a mesh numbered with any care.
bool isLocal(const Graph& sets, const std::vector<int>& nodeOf, int nodes) {
  std::vector<int> lastSet(nodes + 1, -1);
  std::vector<char> touchesNext(nodes, 0);
  const auto isRow = [&](int row) { return row >= 0 && row < static_cast<int>(nodeOf.size()); };
  for (int set = 0; set < sets.size(); ++set) {
    for (const int row : sets[set]) {
      if (isRow(row)) lastSet[nodeOf[row]] = set;
    }
    for (const int row : sets[set]) {
      if (isRow(row) && lastSet[nodeOf[row] + 1] == set) touchesNext[nodeOf[row]] = 1;
    }
  }
  const auto inSets =
      std::count_if(lastSet.begin(), lastSet.end(), [](int set) { return set >= 0; });
  return 3 * std::count(touchesNext.begin(), touchesNext.end(), 1) >= 2 * inSets;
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

/// Whether the shorter of two rows has no column that the other lacks, so one block adds no fill.
bool patternsNest(const SparseRows& matrix, int a, int b, std::vector<int>& lastSeenIn) {
  const auto columnsOf = [&](int row) {
    return Indices{matrix.columns + matrix.starts[row], matrix.columns + matrix.starts[row + 1]};
  };
  if (columnsOf(a).size() < columnsOf(b).size()) std::swap(a, b);
  for (const int column : columnsOf(a)) lastSeenIn[column] = a;
  return std::all_of(columnsOf(b).begin(), columnsOf(b).end(),
                     [&](int column) { return lastSeenIn[column] == a; });
}

/// Joins the groups of each pair of rows, as long as they stay small.
void mergePairs(const std::vector<std::pair<int, int>>& pairs, std::vector<int>& leader) {
  constexpr int kLargestMerged = 12;
  if (pairs.empty()) return;
  std::vector<int> size(leader.size(), 0);
  for (const int row : leader) ++size[row];
  const auto rootOf = [&](int row) {
    while (leader[row] != row) row = leader[row];
    return row;
  };
  for (const auto& [first, second] : pairs) {
    const int a = rootOf(first);
    const int b = rootOf(second);
    if (a == b || size[a] + size[b] > kLargestMerged) continue;
    leader[b] = a;
    size[a] += size[b];
  }
  for (int& row : leader) row = rootOf(row);
}

}  // namespace

std::vector<std::pair<int, int>> stiffPairs(const SparseRows& matrix,
                                            const std::vector<double>& diagonal,
                                            const std::vector<bool>& apart, double threshold) {
  std::vector<std::pair<int, int>> pairs;
  if (threshold >= 1) return pairs;
  std::vector<int> lastSeenIn(matrix.columnIds.size(), -1);
  std::vector<double> limit(matrix.columnIds.size(), std::numeric_limits<double>::infinity());
  for (std::size_t column = 0; column < limit.size(); ++column) {
    const int row = matrix.rows.rowOf(matrix.columnIds[column]);
    if (row >= 0 && !apart[row]) limit[column] = threshold * std::sqrt(diagonal[row]);
  }
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (apart[row]) continue;
    const double scale = std::sqrt(diagonal[row]);
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      if (-matrix.values[k] <= scale * limit[matrix.columns[k]]) continue;
      const int other = matrix.rows.rowOf(matrix.columnIds[matrix.columns[k]]);
      if (other > row && patternsNest(matrix, row, other, lastSeenIn))
        pairs.emplace_back(row, other);
    }
  }
  // A few larger nodes would gain little, and cost a scalar problem its faster kernels.
  constexpr std::size_t kRowsPerPair = 10;
  if (pairs.size() * kRowsPerPair < limit.size()) pairs.clear();
  return pairs;
}

Graph groupIntoNodes(const Graph& sets, const std::vector<bool>& apart,
                     const std::vector<std::pair<int, int>>& pairs) {
  std::vector<int> leader = findLeaders(sets, apart);
  mergePairs(pairs, leader);
  std::vector<int> nodeOf(apart.size(), -1);
  int nodes = 0;
  for (std::size_t row = 0; row < apart.size(); ++row) {
    if (nodeOf[leader[row]] < 0) nodeOf[leader[row]] = nodes++;
    nodeOf[row] = nodeOf[leader[row]];
  }
  if (!isLocal(sets, nodeOf, nodes)) {
    const std::vector<int> place = breadthFirstPlaces(sets, nodeOf, nodes);
    for (int& node : nodeOf) node = place[node];
  }
  return membersOf(nodeOf, nodes);
}

}  // namespace MueLuAMGe
