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

/// Matches each group with its strongest free neighbour, round after round, so that lines of stiff
/// couplings fall into pieces of equal length.
void joinPairs(std::vector<StiffPair> pairs, std::vector<int>& leader) {
  constexpr int kLargestJoined = 16;  // in unknowns
  constexpr int kRounds = 4;
  if (pairs.empty()) return;
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const StiffPair& a, const StiffPair& b) { return a.strength > b.strength; });
  std::vector<int> size(leader.size(), 0);
  for (const int row : leader) ++size[row];
  for (int round = 0; round < kRounds; ++round) {
    std::vector<int> partner(leader.size(), -1);
    for (const StiffPair& pair : pairs) {
      const auto [a, b] = std::minmax(leader[pair.first], leader[pair.second]);
      if (a == b || partner[a] >= 0 || partner[b] >= 0 || size[a] + size[b] > kLargestJoined)
        continue;
      partner[a] = partner[b] = a;
      size[a] += size[b];
    }
    for (int& row : leader) row = partner[row] >= 0 ? partner[row] : row;
  }
}

}  // namespace

std::vector<StiffPair> stiffPairs(const SparseRows& matrix, const std::vector<double>& diagonal,
                                  const std::vector<bool>& apart, double threshold) {
  constexpr double kGrades = 20;  // nearly equal strengths count as equal, and go by their rows
  std::vector<StiffPair> pairs;
  if (threshold >= 1) return pairs;
  std::vector<int> rowOf(matrix.columnIds.size());
  std::vector<double> root(matrix.columnIds.size(), std::numeric_limits<double>::infinity());
  for (std::size_t column = 0; column < root.size(); ++column) {
    const int row = rowOf[column] = matrix.rows.rowOf(matrix.columnIds[column]);
    if (row >= 0 && !apart[row]) root[column] = std::sqrt(diagonal[row]);
  }
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (apart[row]) continue;
    const double scale = std::sqrt(diagonal[row]);
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const int column = matrix.columns[k];
      if (-matrix.values[k] <= threshold * scale * root[column] || rowOf[column] < row) continue;
      const double strength = -matrix.values[k] / (scale * root[column]);
      pairs.push_back({row, rowOf[column], static_cast<int>(std::lround(kGrades * strength))});
    }
  }
  // A few larger nodes would gain little, and cost a scalar problem its faster kernels.
  constexpr std::size_t kRowsPerPair = 10;
  if (pairs.size() * kRowsPerPair < root.size()) pairs.clear();
  return pairs;
}

Graph groupIntoNodes(const Graph& sets, const std::vector<bool>& apart,
                     const std::vector<StiffPair>& pairs, int& joinedRows) {
  const std::vector<int> before = findLeaders(sets, apart);
  std::vector<int> leader = before;
  joinPairs(pairs, leader);
  joinedRows = 0;
  for (std::size_t row = 0; row < leader.size(); ++row) joinedRows += leader[row] != before[row];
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
