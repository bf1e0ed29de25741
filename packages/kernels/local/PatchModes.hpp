#pragma once

#include "kernels/elements/ElementMatrices.hpp"
#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Vectors.hpp"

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

  /// Empties the plan and keeps its memory for the next batch.
  void clear();
};

struct ModeSelection {
  double threshold;  ///< the modes with eigenvalues below this,
  int fewest;        ///< but at least so many
  int most;          ///< and at most so many
};

/// What the patches of a level are made from.
struct PatchSources {
  ElementMatrices elements;
  /// If not null, patches have no fronts and come from this scaled matrix: its rows and columns on
  /// the patch, whose nodes ascend, with the couplings to other nodes lumped along `vectors`.
  const BlockMatrix* matrix;
  const BlockMatrix& scaling;      ///< the block diagonal L⁻¹ of D = L Lᵀ
  Array<const double> magnitudes;  ///< as in factorDiagonal()
  VectorTable vectors;             ///< Lᵀ times vectors that the modes must span
};

struct PatchModes {
  std::vector<int> counts;          ///< of each patch
  std::vector<double> eigenvalues;  ///< ascending within a patch
  Array<double> vectors;            ///< patch by patch, each as a panel with one row per mode
};

/// How many of the modes found for a patch to keep, from their eigenvalues.
using ModeChoice = std::function<int(int patch, const std::vector<double>& eigenvalues)>;

/// Solves S q = λ D q on each patch, with qᵀ D q = 1. The given vectors come first, with
/// negative eigenvalues, and the other modes are those of S on their complement.
PatchModes solvePatches(const PatchPlan& plan, const PatchSources& sources, ModeSelection selection,
                        const ModeChoice& choose = nullptr);

}  // namespace MueLuAMGe
