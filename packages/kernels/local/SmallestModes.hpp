#pragma once

// Local bases for indefinite matrices: given vectors, and the eigenvectors whose eigenvalues are
// smallest in magnitude.

#include "kernels/elements/ElementProjection.hpp"
#include "kernels/local/PatchModes.hpp"

namespace MueLuAMGe {

/// The matrix of a patch.
enum class PatchMatrix {
  none,      ///< only given vectors are kept
  elements,  ///< the sum of its elements
  lumped,    ///< its block of the matrix, with other couplings moved onto the diagonal blocks
  block,     ///< its block of the matrix
  squared    ///< its block of the squared matrix
};

struct ModeSources {
  PatchMatrix kind;
  const BlockMatrix& matrix;  ///< S A S, with the rows of all nodes of the patches
  Array<const double> scale;  ///< the diagonal S, for all columns
  ElementMatrices elements;
  VectorTable vectors;  ///< S⁻¹ times the given vectors
};

/// A row node for each patch, with a row for each function, orthonormal in the weights S⁻². A patch
/// of one node keeps all its unknowns; one without functions is left out.
/// Nodes ascend. For `squared`, the batch's coarse nodes are those that each patch is coupled to.
BlockMatrix smallestModes(const ProjectionPlan& batch, const ModeSources& sources,
                          ModeSelection selection);

}  // namespace MueLuAMGe
