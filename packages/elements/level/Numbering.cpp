#include "elements/level/Numbering.hpp"

#include <algorithm>
#include <atomic>
#include <optional>
#include <utility>

#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

/// Where all nodes are single unknowns, blocks are the entries as they stand. Gives nothing if an
/// entry is to be dropped or a diagonal one is missing.
std::optional<BlockMatrix> copyEntries(const SparseRows& matrix, const Numbering& numbering,
                                       const std::vector<int>& unknownOfColumn,
                                       const NodeSpace& columns) {
  if (std::count(unknownOfColumn.begin(), unknownOfColumn.end(), -1) > 0) return std::nullopt;
  const std::vector<int>& rows = numbering.rowOfUnknown;
  Graph blocks{largeVector<int>(rows.size() + 1),
               largeVector<int>(checkedIndex(matrix.starts.back()))};
  for (std::size_t i = 0; i < rows.size(); ++i)
    blocks.starts[i + 1] =
        blocks.starts[i] + static_cast<int>(matrix.starts[rows[i] + 1] - matrix.starts[rows[i]]);
  BlockMatrix result = makeBlockMatrix(numbering.starts, columns.starts(), std::move(blocks));
  const auto values = hostMirror(result.values);
  std::atomic<bool> lacksDiagonal = false;
  forEachRow("copy entries", matrix, [&](int i) {
    int* column = result.blocks.entries.data() + result.blocks.starts[i];
    double* value = values.data() + result.blocks.starts[i];
    bool hasDiagonal = false;
    for (std::size_t k = matrix.starts[rows[i]], last = matrix.starts[rows[i] + 1]; k < last; ++k) {
      *value++ = matrix.values[k];
      hasDiagonal |= (*column++ = unknownOfColumn[matrix.columns[k]]) == i;
    }
    if (!hasDiagonal) lacksDiagonal = true;
  });
  if (lacksDiagonal) return std::nullopt;
  Kokkos::deep_copy(result.values, values);
  return result;
}

BlockMatrix gatherBlocks(const SparseRows& matrix, const Numbering& numbering,
                         const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                         bool square) {
  const std::vector<int>& starts = numbering.starts;
  const auto nodes = static_cast<int>(starts.size()) - 1;
  if (nodes == starts.back() && columns.size() == columns.unknowns() && square) {
    if (auto copy = copyEntries(matrix, numbering, unknownOfColumn, columns))
      return std::move(*copy);
  }
  const std::vector<int> nodeOf = rangeOfEach(columns.starts());
  const auto columnsOf = [&](int unknown) {
    const int row = numbering.rowOfUnknown[unknown];
    return Indices{matrix.columns + matrix.starts[row], matrix.columns + matrix.starts[row + 1]};
  };
  // A dropped column stays in its own row.
  const auto unknownIn = [&](int i, int column) {
    if (unknownOfColumn[column] >= 0) return unknownOfColumn[column];
    return matrix.columnIds[column] == matrix.rows.ids[numbering.rowOfUnknown[i]] ? i : -1;
  };

  const auto work = static_cast<Offset>(matrix.starts.back());
  Graph blocks = graphByRows("find blocks", nodes, work, [&](Interval rows, Graph& part) {
    reserveLarge(part.entries, work / std::max(1, nodes) * rows.size());
    std::vector<int> lastSeenIn(columns.size(), -1);
    for (int node = rows.first; node < rows.last; part.closeRow(), ++node) {
      const auto include = [&](int other) {
        if (lastSeenIn[other] != node) part.entries.push_back(other);
        lastSeenIn[other] = node;
      };
      for (int i = starts[node]; i < starts[node + 1]; ++i) {
        const Indices row = columnsOf(i);
        if (square && i > starts[node] && row == columnsOf(i - 1)) continue;
        for (const int column : row) {
          if (const int unknown = unknownIn(i, column); unknown >= 0) include(nodeOf[unknown]);
        }
      }
      if (square) include(node);
    }
  });

  BlockMatrix result = makeBlockMatrix(starts, columns.starts(), std::move(blocks));
  const auto values = hostMirror(result.values);
  const Shares shares(nodes, work);
  shares.run("fill blocks", [&](int share) {
    std::vector<int> placeInPanel(columns.unknowns());
    for (auto [node, last] = shares[share]; node < last; ++node) {
      int place = 0;
      for (const int other : result.blocks[node]) {
        for (int j = result.columnStarts[other]; j < result.columnStarts[other + 1]; ++j)
          placeInPanel[j] = std::exchange(place, place + result.height(node));
      }
      double* panel = values.data() + result.panelStarts[node];
      std::fill_n(panel, place, 0.0);
      for (int i = starts[node]; i < starts[node + 1]; ++i, ++panel) {
        const double* value = matrix.values + matrix.starts[numbering.rowOfUnknown[i]];
        for (const int column : columnsOf(i)) {
          if (const int unknown = unknownIn(i, column); unknown >= 0)
            panel[placeInPanel[unknown]] += *value;
          ++value;
        }
      }
    }
  });
  Kokkos::deep_copy(result.values, values);
  return result;
}

}  // namespace

Numbering::Numbering(RowMap map, const Graph& rowsOfNodes)
    : rows(std::move(map)),
      starts(rowsOfNodes.starts),
      rowOfUnknown(rowsOfNodes.entries),
      unknownOfRow(rowOfUnknown.size()) {
  for (int i = 0; i < rows.size(); ++i) unknownOfRow[rowOfUnknown[i]] = i;
}

Numbering::Numbering(RowMap map, const std::vector<int>& nodeStarts)
    : Numbering(std::move(map), Graph{nodeStarts, diagonalGraph(nodeStarts.back()).entries}) {}

std::vector<int> Numbering::unknownsOf(const std::vector<GlobalIndex>& ids,
                                       const std::vector<bool>& leftOut, NodeSpace& space) const {
  struct Place {
    NodeId node;
    int size;
    int offset;  ///< within the node; -1 if left out
  };
  const std::vector<int> nodeOf = rangeOfEach(starts);
  const auto placeOf = [&](int row) {
    const int node = nodeOf[unknownOfRow[row]];
    return Place{{rows.comm.rank(), node},
                 starts[node + 1] - starts[node],
                 !leftOut.empty() && leftOut[row] ? -1 : unknownOfRow[row] - starts[node]};
  };
  std::vector<int> unknowns;
  reserveLarge(unknowns, ids.size());
  for (const Place& place : rows.valuesAt(ids, placeOf)) {
    const int node = place.offset < 0 ? -1 : space.include(place.node, place.size);
    unknowns.push_back(node < 0 ? -1 : space.starts()[node] + place.offset);
  }
  return unknowns;
}

std::vector<GlobalIndex> Numbering::globalIds(const NodeSpace& space) const {
  std::vector<GlobalIndex> ids(rowOfUnknown.size());
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = rows.ids[rowOfUnknown[i]];
  return withGhosts(space, std::move(ids));
}

BlockMatrix diagonalBlocks(const SparseRows& matrix, const Numbering& numbering,
                           const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                           const std::vector<double>& diagonal) {
  const std::vector<int>& starts = numbering.starts;
  BlockMatrix result = makeBlockMatrix(starts, columns.starts(), diagonalGraph(columns.owned()));
  const auto values = hostMirror(result.values);
  const auto work = static_cast<Offset>(matrix.starts.back());
  hostFor("fill diagonal blocks", columns.owned(), work, [&](int node) {
    const int first = starts[node];
    const int size = starts[node + 1] - first;
    double* block = values.data() + result.panelStarts[node];
    std::fill_n(block, size * size, 0.0);
    for (int i = 0; i < size; ++i) {
      const int row = numbering.rowOfUnknown[first + i];
      for (std::size_t k = matrix.starts[row]; size > 1 && k < matrix.starts[row + 1]; ++k) {
        const int j = unknownOfColumn[matrix.columns[k]] - first;
        if (j >= 0 && j < size) block[j * size + i] += matrix.values[k];
      }
      block[i * size + i] = diagonal[row];
    }
  });
  Kokkos::deep_copy(result.values, values);
  return result;
}

BlockMatrix toBlocks(const SparseRows& matrix, const Numbering& numbering,
                     const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                     bool square) {
  BlockMatrix result;
  columns.comm().together(
      [&] { result = gatherBlocks(matrix, numbering, unknownOfColumn, columns, square); });
  return result;
}

}  // namespace MueLuAMGe
