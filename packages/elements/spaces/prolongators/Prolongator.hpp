#pragma once

// Prolongators and the Galerkin product. All calls are collective.

#include "elements/level/BlockSystem.hpp"

namespace MueLuAMGe {

/// This rank's rows of P, kept transposed: a coarse node's basis functions then form one panel.
struct Prolongator {
  NodeSpace coarse;
  /// Pᵀ L, which takes scaled residuals. It has a row node for each node of `coarse`, and a column
  /// node for each owned fine node.
  BlockMatrix restriction;
};

/// The P whose columns are the rows of `functions`, which are not scaled and whose column nodes
/// are those of `fine`. Should no rank have any, P gets one unit vector, as MueLu needs a level.
Prolongator prolongatorFromFunctions(BlockMatrix functions, const NodeSpace& fine,
                                     const BlockSystem& system);

/// A P that another factory made. Consecutive columns with one pattern become a node.
Prolongator prolongatorFromRows(const SparseRows& p, const RowMap& domain,
                                const BlockSystem& system);

/// A copy with Pᵀ in the place of Pᵀ L, which stays valid when the matrix changes, and the way
/// back.
Prolongator withoutScaling(Prolongator p, const BlockSystem& system);
Prolongator withScaling(Prolongator p, const BlockSystem& system);

/// The owned rows of P itself, not scaled.
BlockMatrix rowsOfProlongator(const Prolongator& p, const BlockSystem& system);

/// (I - damping D⁻¹A) P, with D the block diagonal.
Prolongator smoothProlongator(const Prolongator& p, const BlockSystem& system, double damping);

/// The owned rows of PᵀAP, not scaled, and what a BlockSystem needs with them.
struct GalerkinProduct {
  NodeSpace columns;
  BlockMatrix matrix;
  Array<double> magnitudes;
  bool isSymmetric = true;
};
GalerkinProduct galerkinProduct(const Prolongator& p, const BlockSystem& system);

}  // namespace MueLuAMGe
