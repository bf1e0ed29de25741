#pragma once

// Moving rows of block matrices between ranks. The rows of a matrix are nodes of one NodeSpace and
// its columns nodes of another, which grows by the columns that arrive. All calls are collective.

#include "kernels/sparse/BlockMatrix.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// From the owned rows, the rows of all nodes of `rows`, ghosts included.
BlockMatrix withGhostRows(BlockMatrix owned, const NodeSpace& rows, NodeSpace& columns);

/// From every rank's contributions to the rows of all its nodes, the complete owned rows.
BlockMatrix sumAtOwners(BlockMatrix partial, const NodeSpace& rows, NodeSpace& columns);

/// Sends rows to other ranks.
class RowSender {
 public:
  RowSender(const BlockMatrix& matrix, const NodeSpace& columns)
      : matrix_(matrix), columns_(columns), values_(onHost(matrix.values)) {}

  /// Row node `row` is to arrive on `rank` with the given label.
  void add(int row, int rank, int label);

  /// The rows that came from one rank.
  struct Delivery {
    int rank;
    BlockMatrix matrix;
    std::vector<int> labels;
  };
  std::vector<Delivery> deliver(NodeSpace& arrivalColumns);

 private:
  const BlockMatrix& matrix_;
  const NodeSpace& columns_;
  HostArray<const double> values_;
  Mail mail_;
};

}  // namespace MueLuAMGe
