#pragma once

#include "kernels/Device.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// A sparse matrix of dense blocks of any sizes. Rows and columns are grouped into nodes. The
/// blocks of a node's rows lie one after another, each column by column, and so form one panel.
struct BlockMatrix {
  std::vector<int> rowStarts{0};     ///< the first row of each node, and the end
  std::vector<int> columnStarts{0};  ///< likewise; nodes may be appended later
  Graph blocks;                      ///< the column nodes of each row node
  std::vector<Offset> panelStarts{0};
  Array<double> values;

  int rowNodes() const { return blocks.size(); }
  int columnNodes() const { return static_cast<int>(columnStarts.size()) - 1; }
  int height(int node) const { return rowStarts[node + 1] - rowStarts[node]; }
  int width(int node) const { return columnStarts[node + 1] - columnStarts[node]; }
  Offset nonzeros() const { return panelStarts.back(); }

  // Scalar problems would spend their time on loops of length one, so kernels ask.
  bool hasUnitRows() const { return rowStarts.back() == rowNodes(); }
  bool hasUnitColumns() const { return columnStarts.back() == columnNodes(); }
};

/// The number of columns in a list of column nodes.
int widthOf(Indices nodes, const BlockMatrix& matrix);

/// A matrix with that pattern and undefined values.
BlockMatrix makeBlockMatrix(std::vector<int> rowStarts, std::vector<int> columnStarts,
                            Graph blocks);
inline BlockMatrix makeBlockDiagonal(const std::vector<int>& starts) {
  return makeBlockMatrix(starts, starts, diagonalGraph(static_cast<int>(starts.size()) - 1));
}

/// A BlockMatrix as kernels see it; valid for as long as the matrix is.
struct BlockView {
  explicit BlockView(const BlockMatrix& matrix)
      : rowStarts(borrow(matrix.rowStarts)),
        columnStarts(borrow(matrix.columnStarts)),
        blockStarts(borrow(matrix.blocks.starts)),
        columns(borrow(matrix.blocks.entries)),
        panelStarts(borrow(matrix.panelStarts)),
        values(matrix.values),
        unitRows(matrix.hasUnitRows()),
        unitColumns(matrix.hasUnitColumns()) {}

  KOKKOS_FORCEINLINE_FUNCTION int height(int node) const {
    return rowStarts(node + 1) - rowStarts(node);
  }
  KOKKOS_FORCEINLINE_FUNCTION int width(int node) const {
    return columnStarts(node + 1) - columnStarts(node);
  }
  KOKKOS_FORCEINLINE_FUNCTION double* panel(int node) const {
    return values.data() + panelStarts(node);
  }
  /// The node must have one.
  KOKKOS_FORCEINLINE_FUNCTION const double* diagonalBlock(int node) const {
    const double* block = panel(node);
    for (int b = blockStarts(node); columns(b) != node; ++b)
      block += Offset{height(node)} * width(columns(b));
    return block;
  }

  /// Calls visit(column node, column) for each column of a node's panel, in order.
  template <class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void forEachColumn(int node, const Visit& visit) const {
    const int* other = columns.data() + blockStarts(node);
    const int* last = columns.data() + blockStarts(node + 1);
    if (unitColumns) {
      for (; other != last; ++other) visit(*other, *other);
      return;
    }
    for (const int* starts = columnStarts.data(); other != last; ++other) {
      for (int j = starts[*other], end = starts[*other + 1]; j < end; ++j) visit(*other, j);
    }
  }

  Array<const int> rowStarts;
  Array<const int> columnStarts;
  Array<const int> blockStarts;
  Array<const int> columns;
  Array<const Offset> panelStarts;
  Array<double> values;
  bool unitRows;
  bool unitColumns;
};

/// One term of sumOf(): a matrix or its transpose, with its row nodes moved.
struct BlockTerm {
  const BlockMatrix* matrix;
  bool transposed = false;
  /// Where each row node goes, after transposing; negative ones are left out. If empty, rows stay
  /// where they are, and those beyond the result are left out.
  std::vector<int> rows = {};
};

/// The sum of the terms, with each row's blocks in ascending order.
BlockMatrix sumOf(const std::vector<BlockTerm>& terms, std::vector<int> rowStarts,
                  std::vector<int> columnStarts);

BlockMatrix transpose(const BlockMatrix& matrix);

/// The row nodes of all parts, one below the other.
BlockMatrix stacked(const std::vector<BlockMatrix>& parts, std::vector<int> columnStarts);

/// The first heights[i] rows of each node i. Nodes left with none are removed.
BlockMatrix leadingRows(const BlockMatrix& matrix, const std::vector<int>& heights);

/// Fills each row node i of `to` with the first rows of sources[i] in `from`, which is as wide.
void copyLeadingRows(const BlockMatrix& from, const std::vector<int>& sources,
                     const BlockMatrix& to);

/// A matrix with one row and one column to a node, in the arrays that Tpetra takes.
struct CompressedRows {
  Array<std::size_t> starts;
  Array<int> columns;
  Array<double> values;
};

/// `rowOf` renumbers the rows, if given.
CompressedRows toCompressedRows(const BlockMatrix& matrix, const std::vector<int>& rowOf = {});

}  // namespace MueLuAMGe
