#pragma once

// The norms and weights from which energy minimization and windows make their local problems.

#include "kernels/elements/ElementProjection.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// The vectors as the columns of a matrix with one column node.
BlockMatrix asColumns(const VectorTable& table, const std::vector<int>& nodeStarts);

/// The Frobenius norm of each block.
std::vector<double> blockNorms(const BlockMatrix& matrix);

/// Multiplies each block by its weight.
void weighBlocks(const BlockMatrix& matrix, const std::vector<double>& weights);

/// The spectral norm of the sum of each patch's elements.
std::vector<double> patchNorms(const ProjectionPlan& patches, const ElementMatrices& elements,
                               const std::vector<int>& nodeStarts);

}  // namespace MueLuAMGe
