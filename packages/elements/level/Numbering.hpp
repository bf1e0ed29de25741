#pragma once

#include "kernels/sparse/BlockMatrix.hpp"
#include "parallel/NodeSpace.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// How the rows of a level are grouped into nodes and renumbered, node by node, as unknowns.
struct Numbering {
  /// `rowsOfNodes` lists each row once.
  Numbering(RowMap map, const Graph& rowsOfNodes);

  /// For rows that are already numbered node by node.
  Numbering(RowMap map, const std::vector<int>& nodeStarts);

  /// The unknown for each global id, with ghosts added to `space` as needed; -1 for a row that is
  /// flagged in `leftOut`, if given. Every id must have an owner. Collective.
  std::vector<int> unknownsOf(const std::vector<GlobalIndex>& ids, const std::vector<bool>& leftOut,
                              NodeSpace& space) const;

  /// The global id of each unknown of a space whose owned nodes are these. Collective.
  std::vector<GlobalIndex> globalIds(const NodeSpace& space) const;

  RowMap rows;
  std::vector<int> starts;
  std::vector<int> rowOfUnknown;
  std::vector<int> unknownOfRow;
};

/// A matrix in blocks. `unknownOfColumn` is an unknown of `columns`, or -1 to drop the column from
/// all rows but its own. A square matrix gets all its diagonal blocks. Collective, so that all
/// ranks refuse a matrix that is too large for one.
BlockMatrix toBlocks(const SparseRows& matrix, const Numbering& numbering,
                     const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                     bool square);

/// S A S for a diagonal S on `columns`, where each node has one unknown and A a positive diagonal.
/// Columns are dropped as above, and entries below `least`. Collective.
BlockMatrix scaledEntries(const SparseRows& matrix, const Numbering& numbering,
                          const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                          const std::vector<double>& scales, double least);

/// Just the diagonal blocks of a square one, whose `diagonal` is given on the rows.
BlockMatrix diagonalBlocks(const SparseRows& matrix, const Numbering& numbering,
                           const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                           const std::vector<double>& diagonal);

}  // namespace MueLuAMGe
