#pragma once

// Quality-driven pairwise aggregation, after Napov and Notay, "An algebraic multigrid method with
// guaranteed convergence rate", 2012. All of it works on Z A Z, with Z the diagonal matrix of the
// vector that aggregates are to reproduce, so that this vector is constant.

#include "elements/coarsening/aggregates/Matching.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// The vector that aggregates reproduce.
struct SmoothVector {
  std::vector<double> onRows;
  std::vector<double> onColumns;
};

/// The rows whose diagonal is at least `ratio` times the rest of the row. The smoother alone deals
/// with them. So it must with rows where the vector vanishes.
std::vector<bool> dominantRows(const SparseRows& matrix, const SmoothVector& vector, double ratio);

struct PairwiseRule {
  int size;       ///< the most rows of an aggregate
  double target;  ///< the largest μ of an aggregate, as long as the level coarsens well enough
};

/// Aggregates of this rank's rows, but for those that are left out.
Grouping aggregatePairwise(const SparseRows& matrix, const SmoothVector& vector,
                           const std::vector<bool>& leftOut, PairwiseRule rule);

}  // namespace MueLuAMGe
