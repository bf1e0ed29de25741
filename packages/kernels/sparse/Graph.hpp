#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <limits>
#include <stdexcept>
#include <vector>

namespace MueLuAMGe {

/// Thrown by one rank alone, unless the work runs inside Communicator::together().
class RankTooLarge : public std::length_error {
 public:
  RankTooLarge()
      : std::length_error(
            "one rank's share of the problem is too large for 32-bit offsets; use more ranks") {}
};

/// A count or offset in the 32 bits that patterns use, to save memory traffic.
template <class Integer>
int checkedIndex(Integer value) {
  static_assert(sizeof(Integer) > sizeof(int), "a narrow value has overflowed already");
  if (value > static_cast<Integer>(std::numeric_limits<int>::max())) throw RankTooLarge();
  return static_cast<int>(value);
}

/// Appends the end of one more range of that size to a list of offsets.
inline void appendRange(std::vector<int>& starts, std::int64_t size) {
  starts.push_back(checkedIndex(starts.back() + size));
}

/// A view of consecutive indices, for range-for.
struct Indices {
  const int* first;
  const int* last;
  const int* begin() const { return first; }
  const int* end() const { return last; }
  int size() const { return static_cast<int>(last - first); }
  int operator[](int i) const { return first[i]; }
  bool operator==(Indices other) const {
    return size() == other.size() &&
           (size() == 0 || first == other.first ||
            (*first == *other.first && std::equal(first, last, other.first)));
  }
  bool operator!=(Indices other) const { return !(*this == other); }
};

/// Lists of indices, one after another, on the host.
struct Graph {
  std::vector<int> starts{0};
  std::vector<int> entries;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  Indices operator[](int row) const {
    return {entries.data() + starts[row], entries.data() + starts[row + 1]};
  }
  /// Makes the entries appended since the last call a row.
  void closeRow() { starts.push_back(checkedIndex(entries.size())); }
  /// `row` must not lie in this graph.
  template <class List>
  void appendRow(const List& row) {
    entries.insert(entries.end(), row.begin(), row.end());
    closeRow();
  }
};

/// Row i lists i alone.
Graph diagonalGraph(int size);

/// Row j lists, in ascending order, the rows that list j. Other entries are skipped.
Graph transpose(const Graph& graph, int columns);

/// Row g lists, in ascending order, the items whose group is g. Negative groups are skipped.
Graph membersOf(const std::vector<int>& groupOf, int groups);

/// The inverse of membersOf(), for disjoint groups: each item's group, or -1.
std::vector<int> groupOfEach(const Graph& members, int items);

/// Row i lists, once each, what `right` lists for the entries of row i of `left`. Given `order`,
/// it keeps only the entries j with order[j] >= order[i].
Graph multiply(const Graph& left, const Graph& right, int columns,
               const std::vector<int>& order = {});

/// The same rows, each in ascending order.
Graph sortedRows(Graph graph);

/// The same rows with only the entries for which keep(entry) holds.
template <class Keep>
Graph filtered(const Graph& graph, const Keep& keep) {
  Graph kept;
  for (int row = 0; row < graph.size(); kept.closeRow(), ++row)
    std::copy_if(graph[row].begin(), graph[row].end(), std::back_inserter(kept.entries), keep);
  return kept;
}

/// Whether a row is coupled to a great many, and so would be read once for each of them.
inline bool isHub(const Graph& graph, int row) {
  constexpr int kSurelyShort = 400;
  constexpr int kTimesTheMean = 10;
  return graph[row].size() > kSurelyShort &&
         graph[row].size() > kTimesTheMean * static_cast<int>(graph.entries.size() / graph.size());
}

/// Offsets 0, sizes[0], sizes[0] + sizes[1], ...
std::vector<int> startsOf(const std::vector<int>& sizes);

/// The inverse of startsOf(): for each position, the range that holds it.
std::vector<int> rangeOfEach(const std::vector<int>& starts);

/// The largest of starts[i + 1] - starts[i].
int longestRange(const std::vector<int>& starts);

}  // namespace MueLuAMGe
