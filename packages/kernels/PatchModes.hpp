#pragma once

#include "kernels/BlockMatrix.hpp"
#include "kernels/ElementMatrices.hpp"

namespace MueLuAMGe {

/// How to form the matrices S of a batch of patches. S is a sum of fronts. A front is a sum of
/// elements from which the unknowns outside the patch have been eliminated.
struct PatchPlan {
  struct FrontPlan {
    int firstUse;
    int lastUse;
    int outside;  ///< if 0, the positions of the uses are those in S
    int size;
    /// In `unknowns`: the level's number of each outside unknown, then the position in S of each
    /// other one, ascending or not, then per pack of columns the first row that may be nonzero.
    int firstUnknown;
  };
  Graph nodes;  ///< of each patch, in the order of S
  std::vector<int> frontStarts{0};
  std::vector<FrontPlan> fronts;
  std::vector<int> unknowns;
  ElementUses elements;

  /// Ends a front whose uses and unknowns have been appended since the last.
  void closeFront(int outside, int size);
};

struct ModeSelection {
  double threshold;  ///< the modes with eigenvalues below this,
  int fewest;        ///< but at least so many
  int most;          ///< and at most so many
};

struct PatchModes {
  std::vector<int> counts;          ///< of each patch
  std::vector<double> eigenvalues;  ///< ascending within a patch
  Array<double> vectors;            ///< patch by patch, each as a panel with one row per mode
};

/// Solves S q = λ D q on each patch, with qᵀ D q = 1. `scaling` is the block diagonal L⁻¹ of
/// D = L Lᵀ, and `magnitudes` is as in factorDiagonal(), for every unknown that the plan names.
PatchModes solvePatches(const PatchPlan& plan, const ElementMatrices& elements,
                        const BlockMatrix& scaling, const Array<const double>& magnitudes,
                        ModeSelection selection);

}  // namespace MueLuAMGe
