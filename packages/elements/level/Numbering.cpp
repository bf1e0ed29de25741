#include "elements/level/Numbering.hpp"

#include <algorithm>
#include <utility>

#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/ScalarRows.hpp"

namespace MueLuAMGe {
namespace {

BlockMatrix gatherBlocks(const SparseRows& matrix, const Numbering& numbering,
                         const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                         bool square) {
  const std::vector<int>& starts = numbering.starts;
  const auto nodes = static_cast<int>(starts.size()) - 1;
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
  const auto placeOf = [&](int row) {
    const auto node =
        static_cast<int>(std::upper_bound(starts.begin(), starts.end(), unknownOfRow[row]) -
                         starts.begin()) -
        1;
    return Place{{rows.comm.rank(), node},
                 starts[node + 1] - starts[node],
                 !leftOut.empty() && leftOut[row] ? -1 : unknownOfRow[row] - starts[node]};
  };
  std::vector<int> unknowns = rows.rowsOf(ids);
  std::vector<GlobalIndex> remote;
  for (std::size_t k = 0; k < ids.size(); ++k) {
    if (unknowns[k] < 0) remote.push_back(ids[k]);
  }
  const auto replies = rows.askOwners(remote, placeOf);
  auto reply = replies.begin();
  for (int& entry : unknowns) {
    if (entry >= 0) {
      entry = !leftOut.empty() && leftOut[entry] ? -1 : unknownOfRow[entry];
      continue;
    }
    const Place& place = (reply++)->second;
    const int node = place.offset < 0 ? -1 : space.include(place.node, place.size);
    entry = node < 0 ? -1 : space.starts()[node] + place.offset;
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

BlockMatrix scaledEntries(const SparseRows& matrix, const Numbering& numbering,
                          const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                          const std::vector<double>& scales, double least) {
  const std::vector<int>& rowOf = numbering.rowOfUnknown;
  const auto lengthOf = [&](int i) {
    return static_cast<int>(matrix.starts[rowOf[i] + 1] - matrix.starts[rowOf[i]]);
  };
  std::vector<char> keepsOwn(rowOf.size(), 0);
  for (const int unknown : unknownOfColumn) {
    if (unknown >= 0 && unknown < columns.owned()) keepsOwn[unknown] = 1;
  }
  const auto copyRows = [&](Interval rows, RowsInPlace out) {
    constexpr int kRowsAhead = 12;
    const int* unknownOf = unknownOfColumn.data();
    const double* scaleOf = scales.data();
    for (int i = rows.first; i < rows.last; ++i) {
      const std::size_t* coming = &matrix.starts[rowOf[std::min(i + kRowsAhead, rows.last - 1)]];
      prefetch(matrix.columns + coming[0], matrix.columns + coming[1]);
      prefetch(matrix.values + coming[0], matrix.values + coming[1]);
      const int* given = matrix.columns + matrix.starts[rowOf[i]];
      const double* values = matrix.values + matrix.starts[rowOf[i]];
      const double own = scaleOf[i];
      int count = 0;
      for (int k = 0, length = lengthOf(i); k < length; ++k) {
        const int unknown = out.columns[count] = unknownOf[given[k]];
        if (unknown < 0) continue;
        count +=
            std::abs(out.values[count] = values[k] * (own * scaleOf[unknown])) >= least ? 1 : 0;
      }
      if (keepsOwn[i] == 0) {  // its column was dropped, as all its other entries are zero
        out.columns[0] = i;
        out.values[0] = count = 1;
      }
      out.closeRow(i, count);
    }
  };
  BlockMatrix result;
  columns.comm().together([&] {
    result = matrixInPlace("copy entries", numbering.starts, columns.starts(),
                           static_cast<Offset>(matrix.starts.back()), lengthOf, copyRows);
  });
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
