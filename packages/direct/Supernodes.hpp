#pragma once

#include "direct/FillEstimate.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// The pattern of a Cholesky factor. Rows and columns are named by their places in the order of
/// elimination.
struct Supernodes {
  std::vector<int> placeOfRow;
  std::vector<int> starts{0};  ///< of the columns of each supernode, which share their rows
  Graph rows;                  ///< ascending, so a supernode's own columns come first
  FactorCounts counts;
};

/// For rows that are eliminated group by group, in that order or one with the same fill. `coupled`
/// is the symmetric graph of the groups, and `members` lists their rows.
Supernodes findSupernodes(const Graph& coupled, const Graph& members, std::vector<int> order);

}  // namespace MueLuAMGe
