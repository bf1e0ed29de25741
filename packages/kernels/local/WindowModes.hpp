#pragma once

// The local problems of the window method (Vassilevski 2010, sections 6 and 7).

#include "kernels/local/PatchNorms.hpp"

namespace MueLuAMGe {

struct WindowPlan {
  /// The windows, with the column nodes of P̃ that their rows reach outside. With elements, the
  /// right side of each eigenproblem is their sum; otherwise it is the identity.
  ProjectionPlan windows;
  std::vector<double> rowWeights;  ///< D_w on each node of each window
  std::vector<int> spareModes;     ///< the most that each window keeps beyond its null space
  double tolerance;                ///< keep the eigenvalues up to this share of the largest
};

struct WindowSources {
  const BlockMatrix& matrix;     ///< scaled, with the rows of all windows
  const BlockMatrix& tentative;  ///< P̃; the identity gives exact Schur complements
  ElementMatrices elements;
  const BlockMatrix& scaling;  ///< the L⁻¹ that scaled the matrix; read with elements only
};

/// The modes of each window as orthonormal rows, at least one. S_w is the Schur complement of
/// A_wᵀ D_w A_w with the unknowns outside the window in the range of P̃.
BlockMatrix windowModes(const WindowPlan& plan, const WindowSources& sources);

}  // namespace MueLuAMGe
