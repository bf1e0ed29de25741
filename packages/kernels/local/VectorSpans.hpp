#pragma once

// The span of a few vectors on each of some disjoint patches of nodes.

#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

struct VectorSpans {
  BlockMatrix bases;  ///< a row node for each patch, whose first rows are orthonormal
  std::vector<int> ranks;
};

VectorSpans spansOn(const Graph& patches, const std::vector<int>& nodeStarts,
                    const VectorTable& vectors);

/// For each patch, the squared distance of x from the span.
std::vector<double> distancesFromSpans(const VectorSpans& spans, const ConstVector& x);

}  // namespace MueLuAMGe
