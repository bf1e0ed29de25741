#include "kernels/sparse/Graph.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/Pack.hpp"

namespace MueLuAMGe {

Graph diagonalGraph(int size) {
  Graph graph{std::vector<int>(size + 1), std::vector<int>(size)};
  std::iota(graph.starts.begin(), graph.starts.end(), 0);
  std::iota(graph.entries.begin(), graph.entries.end(), 0);
  return graph;
}

Graph transpose(const Graph& graph, int columns) {
  std::vector<int> counts(columns, 0);
  for (const int column : graph.entries) {
    if (column >= 0) ++counts[column];
  }
  Graph result{startsOf(counts), {}};
  result.entries.resize(result.starts.back());
  std::vector<int> next = result.starts;
  for (int row = 0; row < graph.size(); ++row) {
    for (const int column : graph[row]) {
      if (column >= 0) result.entries[next[column]++] = row;
    }
  }
  return result;
}

Graph membersOf(const std::vector<int>& groupOf, int groups) {
  return transpose({diagonalGraph(static_cast<int>(groupOf.size())).starts, groupOf}, groups);
}

std::vector<int> groupOfEach(const Graph& members, int items) {
  std::vector<int> groupOf(items, -1);
  for (int group = 0; group < members.size(); ++group) {
    for (const int item : members[group]) groupOf[item] = group;
  }
  return groupOf;
}

Graph multiply(const Graph& left, const Graph& right, int columns, const std::vector<int>& order) {
  constexpr int kRowsToGuessFrom = 256;
  constexpr int kRowsAhead = 4;
  Graph result;
  result.starts.reserve(left.size() + 1);
  std::vector<int> lastSeenIn(columns, -1);
  std::vector<int> found(columns);
  for (int row = 0, rows = left.size(); row < rows; ++row) {
    int* last = found.data();
    int* seen = lastSeenIn.data();
    const Indices middles = left[row];
    for (int k = 0; k < middles.size(); ++k) {
      const Indices coming = right[middles[std::min(k + kRowsAhead, middles.size() - 1)]];
      prefetch(coming.first, coming.last);
      for (const int column : right[middles[k]]) {
        if (seen[column] == row) continue;
        seen[column] = row;
        *last++ = column;
      }
    }
    if (!order.empty())
      last = std::remove_if(found.data(), last, [&](int j) { return order[j] < order[row]; });
    // Growing by doubling would touch twice the memory; room that stays unused costs nothing.
    if (row == kRowsToGuessFrom)
      result.entries.reserve(2 * result.entries.size() * (rows / row + 1));
    result.appendRow(Indices{found.data(), last});
  }
  return result;
}

Graph sortedRows(Graph graph) {
  const auto entries = graph.entries.begin();
  for (int row = 0; row < graph.size(); ++row)
    std::sort(entries + graph.starts[row], entries + graph.starts[row + 1]);
  return graph;
}

std::vector<int> startsOf(const std::vector<int>& sizes) {
  std::vector<int> starts{0};
  starts.reserve(sizes.size() + 1);
  for (const int size : sizes) appendRange(starts, size);
  return starts;
}

std::vector<int> rangeOfEach(const std::vector<int>& starts) {
  std::vector<int> ranges(starts.back());
  for (int i = 0; i + 1 < static_cast<int>(starts.size()); ++i) {
    std::fill(ranges.begin() + starts[i], ranges.begin() + starts[i + 1], i);
  }
  return ranges;
}

int longestRange(const std::vector<int>& starts) {
  int longest = 0;
  for (std::size_t i = 1; i < starts.size(); ++i)
    longest = std::max(longest, starts[i] - starts[i - 1]);
  return longest;
}

}  // namespace MueLuAMGe
