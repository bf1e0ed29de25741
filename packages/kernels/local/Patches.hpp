#pragma once

// What the local problems of energy minimization and of windows are made from. A patch lists its
// nodes in ascending order.

#include "kernels/elements/ElementProjection.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Vectors of one length, one after another.
struct VectorTable {
  ConstVector values;
  int count;
  int length;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int unknown, int vector) const {
    return values(Offset{vector} * length + unknown);
  }
};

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
