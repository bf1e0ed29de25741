#pragma once

#include "kernels/sparse/Graph.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

struct StiffPair {
  int first;
  int second;
  int strength;  ///< in grades
};

/// The pairs of this rank's rows with -a_ij > threshold √(a_ii a_jj), such as those through the
/// thickness of a shell or of a boundary layer. A smoother that relaxes them together leaves far
/// fewer smooth modes.
std::vector<StiffPair> stiffPairs(const SparseRows& matrix, const std::vector<double>& diagonal,
                                  const std::vector<bool>& apart, double threshold);

/// Groups the rows that lie in exactly the same sets, such as elements, and then joins the groups
/// of the given pairs. A row that is in no set, or flagged in `apart`, is a node of its own.
/// Entries of the sets that are no rows are ignored. Where the rows' order is scattered, the nodes
/// are put in breadth-first order.
Graph groupIntoNodes(const Graph& sets, const std::vector<bool>& apart,
                     const std::vector<StiffPair>& pairs, int& joinedRows);

}  // namespace MueLuAMGe
