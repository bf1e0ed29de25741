#pragma once

// The two definite systems whose cycles precondition a saddle point. No call communicates.

#include "saddle/SaddlePoint.hpp"

namespace MueLuAMGe {

/// This rank's rows of a matrix, with ascending columns.
struct HostMatrix {
  Graph pattern;
  std::vector<double> values;
};

/// A system on the unknowns of one role, by their SaddleUnknown::id.
struct DefiniteBlock {
  std::vector<int> rows;               ///< of the whole matrix
  std::vector<GlobalIndex> columnIds;  ///< those of its rows come first
  HostMatrix matrix;
  Elements elements;
};

/// A, without its zeros. Elements are cut into their uncoupled parts, so that a vector Laplacian
/// costs no more than its components.
DefiniteBlock primalBlock(const SparseRows& matrix, const SaddlePoint& saddle);

/// The sum of the elements' Schur complements, which bounds C + B A⁻¹ Bᵀ from above. For Stokes
/// flow it is close to the pressure's mass matrix over the viscosity. Without elements, it is C
/// plus a diagonal.
DefiniteBlock schurBlock(const SparseRows& matrix, const SaddlePoint& saddle);

/// The whole matrix, on the same columns.
HostMatrix withoutZeros(const SparseRows& matrix);

}  // namespace MueLuAMGe
