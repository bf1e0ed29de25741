#pragma once

#include "kernels/elements/ElementMatrices.hpp"
#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// How to form a batch of coarse elements Pᵀ (Σ weight A_e) P.
struct ProjectionPlan {
  Graph fineNodes;    ///< of each coarse element: the rows of P that its uses are placed in
  Graph coarseNodes;  ///< the columns of P that it gets, in its order; other blocks are left out
  std::vector<int> useStarts{0};
  ElementUses elements;
};

/// Writes the lower triangle of coarse element i to values[starts[i]] and on.
void projectElements(const ProjectionPlan& plan, const ElementMatrices& elements,
                     const BlockMatrix& p, const Array<const Offset>& starts,
                     const Array<double>& values);

}  // namespace MueLuAMGe
