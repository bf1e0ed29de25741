#include "elements/level/recovery/Points.hpp"

#include <algorithm>
#include <limits>

#include "elements/level/NodeGrouping.hpp"
#include "kernels/Prefetch.hpp"
#include "kernels/elements/SpringElements.hpp"

namespace MueLuAMGe {
namespace {

bool areIndependent(const HostVectors& vectors, Indices rows) {
  HostVectors values(rows.size(), std::vector<double>(vectors.size()));
  for (int i = 0; i < rows.size(); ++i) {
    for (std::size_t v = 0; v < vectors.size(); ++v) values[i][v] = vectors[v][rows[i]];
  }
  return static_cast<int>(orthonormalBasis(std::move(values)).size()) == rows.size();
}

/// How many stretches of that length it takes to hold the ascending ids.
int stretchesOver(const std::vector<GlobalIndex>& ids, int length) {
  int count = 0;
  GlobalIndex end = std::numeric_limits<GlobalIndex>::lowest();
  for (const GlobalIndex id : ids) {
    if (id < end) continue;
    ++count;
    end = id + length;
  }
  return count;
}

}  // namespace

Graph patternOf(const SparseRows& matrix) {
  const std::vector<int> rowOfColumn = matrix.rows.rowsOf(matrix.columnIds);
  Graph pattern{{matrix.starts.begin(), matrix.starts.end()},
                largeVector<int>(matrix.starts.back())};
  forEachRow("copy pattern", matrix, [&](int row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      pattern.entries[k] = rowOfColumn[matrix.columns[k]];
  });
  return pattern;
}

Graph blocksOfRows(const RowMap& rows, const std::vector<bool>& fixed, GlobalIndex firstId,
                   int size) {
  Graph blocks;
  std::vector<bool> taken(rows.size(), false);
  std::vector<int> block;
  for (int row = 0; row < rows.size(); ++row) {
    if (taken[row]) continue;
    block.clear();
    const GlobalIndex top = rows.ids[row] - (rows.ids[row] - firstId) % size;
    for (GlobalIndex id = top; id < top + size; ++id) {
      if (const int other = rows.rowOf(id); other >= 0) block.push_back(other);
    }
    if (std::all_of(block.begin(), block.end(), [&](int other) { return fixed[other]; }))
      block.assign(1, row);
    for (const int other : block) taken[other] = true;
    blocks.appendRow(block);
  }
  return blocks;
}

Graph twinRows(const SparseRows& matrix, const std::vector<bool>& fixed) {
  const auto columnsOf = [&](int row) {
    return Indices{matrix.columns + matrix.starts[row], matrix.columns + matrix.starts[row + 1]};
  };
  Graph runs{{0}, diagonalGraph(matrix.rows.size()).entries};
  for (int row = 1; row <= matrix.rows.size(); ++row) {
    if (row == matrix.rows.size() || fixed[row] || fixed[row - 1] ||
        columnsOf(row) != columnsOf(row - 1))
      runs.starts.push_back(row);
  }
  if (2 * runs.size() <= matrix.rows.size() + std::count(fixed.begin(), fixed.end(), true))
    return runs;  // numbered node by node
  int joined = 0;
  return groupIntoNodes(patternOf(matrix), fixed, {}, joined);
}

Graph inLocalOrder(const Graph& points, const SparseRows& matrix) {
  constexpr int kSampled = 500;
  const auto columnsOf = [&](int point) {
    const int row = points[point][0];
    return Indices{matrix.columns + matrix.starts[row], matrix.columns + matrix.starts[row + 1]};
  };
  const std::vector<int> pointOfRow = groupOfEach(points, matrix.rows.size());
  std::vector<int> pointOf = matrix.rows.rowsOf(matrix.columnIds);
  for (int& entry : pointOf) entry = entry >= 0 ? pointOfRow[entry] : -1;
  int votes = 0;
  for (int k = 0; k < kSampled && points.size() > 0; ++k) {
    const auto point = static_cast<int>(scramble(k) % points.size());
    const Indices row = columnsOf(point);
    const bool touchesNext = std::any_of(row.begin(), row.end(),
                                         [&](int column) { return pointOf[column] == point + 1; });
    votes += touchesNext || row.size() == 1 ? 1 : -2;
  }
  if (votes >= 0) return points;

  std::vector<char> isQueued(points.size() + 1, 0);  // the first stands for other ranks' points
  isQueued[0] = 1;
  std::vector<int> queue(points.size() + 1);
  int end = 0;
  Graph ordered;
  ordered.entries.reserve(points.entries.size());
  for (int head = 0, seed = 0; head < points.size(); ++head) {
    for (; head == end; ++seed) {
      queue[end] = seed;
      end += std::exchange(isQueued[seed + 1], 1) == 0 ? 1 : 0;
    }
    const Indices coming = columnsOf(queue[std::min(head + 4, end - 1)]);
    prefetch(coming.first, coming.last);
    for (const int column : columnsOf(queue[head])) {
      queue[end] = pointOf[column];
      end += std::exchange(isQueued[pointOf[column] + 1], 1) == 0 ? 1 : 0;
    }
    ordered.appendRow(points[queue[head]]);
  }
  return ordered;
}

int usualSize(const Graph& groups, const Communicator& comm) {
  std::vector<double> rows(kMostSpringVectors + 1, 0.0);
  for (int i = 0; i < groups.size(); ++i) {
    if (groups[i].size() <= kMostSpringVectors) rows[groups[i].size()] += groups[i].size();
  }
  rows = comm.sum(rows);
  return static_cast<int>(std::max_element(rows.begin() + 1, rows.end()) - rows.begin());
}

Graph splitIntoPoints(const Graph& groups, const HostVectors& vectors) {
  Graph points{{0}, groups.entries};
  for (int i = 0; i < groups.size(); ++i) {
    const Indices rows = groups[i];
    int size = std::min(rows.size(), static_cast<int>(vectors.size()));
    while (size > 1 &&
           (rows.size() % size != 0 || !areIndependent(vectors, {rows.first, rows.first + size})))
      --size;
    for (int k = 0; k < rows.size(); k += size) appendRange(points.starts, size);
  }
  return points;
}

// The shortest path from the first row to the last, where a run costs its blocks.
Graph runsOfRows(const SparseRows& matrix, int longest) {
  const int rows = matrix.rows.size();
  std::vector<Offset> cost(rows + 1, std::numeric_limits<Offset>::max());
  std::vector<int> from(rows + 1, 0);
  cost[0] = 0;
  std::vector<GlobalIndex> ids;
  for (int first = 0; first < rows; ++first) {
    ids.clear();
    for (int row = first; row < std::min(rows, first + longest); ++row) {
      for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
        ids.push_back(matrix.columnIds[matrix.columns[k]]);
      std::sort(ids.begin(), ids.end());
      ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
      const Offset total = cost[first] + stretchesOver(ids, longest);
      if (total >= cost[row + 1]) continue;
      cost[row + 1] = total;
      from[row + 1] = first;
    }
  }
  Graph runs{{rows}, diagonalGraph(rows).entries};
  while (runs.starts.back() > 0) runs.starts.push_back(from[runs.starts.back()]);
  std::reverse(runs.starts.begin(), runs.starts.end());
  return runs;
}

}  // namespace MueLuAMGe
