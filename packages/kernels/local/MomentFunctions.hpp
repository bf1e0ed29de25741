#pragma once

// Basis functions of least energy under moment constraints (Vassilevski 2010, section 4). They are
// the rows of a matrix with a row node for each agglomerate T, whose column nodes are its support.

#include "kernels/local/PatchNorms.hpp"

namespace MueLuAMGe {

/// All in scaled unknowns, on all nodes of the supports.
struct MomentProblems {
  const BlockMatrix& matrix;
  /// The share of each node, once for each of its unknowns, that lies in each agglomerate. This
  /// rank's agglomerates come first.
  const BlockMatrix& shares;
  const Graph& neighbours;  ///< of each agglomerate, itself included
  VectorTable vectors;      ///< the functions v_k
  VectorTable moments;      ///< the mass matrix times them
  Vector energies;          ///< of each function, as solveMomentProblems() leaves them
};

/// Sets function k of each T to that of least energy whose moments are those of v_k on T, and zero
/// on its neighbours. Returns false if the vectors depend on each other on some T.
/// Given loads, it is instead the solution for load k among the functions without moments, times
/// the function's energy.
bool solveMomentProblems(const MomentProblems& problems, const BlockMatrix& functions,
                         const VectorTable& loads = {});

/// y = a[k] x + b[k] y for function k of each agglomerate.
void combineFunctions(const std::vector<double>& a, const BlockMatrix& x,
                      const std::vector<double>& b, const BlockMatrix& y);

}  // namespace MueLuAMGe
