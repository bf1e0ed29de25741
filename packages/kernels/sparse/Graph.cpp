#include "kernels/sparse/Graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/Pack.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {

Graph diagonalGraph(int size) {
  Graph graph{largeVector<int>(size + 1), largeVector<int>(size)};
  hostFor("count up", size, size / 4,
          [&](int i) { graph.starts[i + 1] = (graph.entries[i] = i) + 1; });
  return graph;
}

Graph transpose(const Graph& graph, int columns) {
  const ColumnShares shares(graph, columns);
  // Shifted by one, the starts serve as each column's next free place, and end up in their own.
  Graph result{largeVector<int>(columns + 2), {}};
  int* starts = result.starts.data();
  shares.forEachEntry("count columns", [=](int /*row*/, int column) { ++starts[column + 2]; });
  std::partial_sum(result.starts.begin(), result.starts.end(), starts);
  result.entries = largeVector<int>(result.starts.back());
  int* entries = result.entries.data();
  shares.forEachEntry("transpose",
                      [=](int row, int column) { entries[starts[column + 1]++] = row; });
  result.starts.pop_back();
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
  const auto multiplyRows = [&](Interval rows, Graph& result) {
    constexpr int kRowsToGuessFrom = 256;
    constexpr int kRowsAhead = 4;
    std::vector<int> lastSeenIn(columns, -1);
    std::vector<int> found(columns + 1);
    for (int row = rows.first; row < rows.last; ++row) {
      int* last = found.data();
      int* seen = lastSeenIn.data();
      const Indices middles = left[row];
      for (int k = 0; k < middles.size(); ++k) {
        const Indices coming = right[middles[std::min(k + kRowsAhead, middles.size() - 1)]];
        prefetch(coming.first, coming.last);
        for (const int column : right[middles[k]]) {  // with no branch, which would often miss
          *last = column;
          last += std::exchange(seen[column], row) != row;
        }
      }
      if (!order.empty())
        last = std::remove_if(found.data(), last, [&](int j) { return order[j] < order[row]; });
      // Growing by doubling would touch twice the memory; room that stays unused costs nothing.
      if (result.size() == kRowsToGuessFrom)
        reserveLarge(result.entries, 2 * result.entries.size() * (rows.size() / result.size() + 1));
      result.appendRow(Indices{found.data(), last});
    }
  };
  return graphByRows("multiply patterns", left.size(),
                     workOf(left) * (workOf(right) / std::max(1, right.size())), multiplyRows);
}

Graph sortedRows(Graph graph) {
  const auto entries = graph.entries.begin();
  hostFor("sort rows", graph.size(), workOf(graph), [&](int row) {
    std::sort(entries + graph.starts[row], entries + graph.starts[row + 1]);
  });
  return graph;
}

std::vector<int> startsOf(const std::vector<int>& sizes) {
  std::vector<int> starts{0};
  starts.reserve(sizes.size() + 1);
  for (const int size : sizes) appendRange(starts, size);
  return starts;
}

std::vector<int> rangeOfEach(const std::vector<int>& starts) {
  std::vector<int> ranges = largeVector<int>(starts.back());
  hostFor("spread ranges", static_cast<int>(starts.size()) - 1, starts.back(),
          [&](int i) { std::fill(ranges.begin() + starts[i], ranges.begin() + starts[i + 1], i); });
  return ranges;
}

int longestRange(const std::vector<int>& starts) {
  int longest = 0;
  for (std::size_t i = 1; i < starts.size(); ++i)
    longest = std::max(longest, starts[i] - starts[i - 1]);
  return longest;
}

}  // namespace MueLuAMGe
