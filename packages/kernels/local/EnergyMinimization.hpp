#pragma once

// The local problems of Kolev and Vassilevski (2006). The largest entry of each vector is near 1.

#include "kernels/local/PatchNorms.hpp"

namespace MueLuAMGe {

/// Sets of unknowns from which to choose coarse ones.
struct Candidates {
  Graph unknowns;
  std::vector<int> borrowed;  ///< so many of a set's first unknowns are coarse already
  double tolerance;           ///< what may be left of the vectors at an unknown
};

/// Chooses unknowns until the vectors on each set follow from their values at the coarse ones, by
/// Gram-Schmidt with pivoting. The k-th choice of a set gets marks = k, from 1.
void chooseCoarseUnknowns(const Candidates& sets, const VectorTable& vectors, const Vector& marks);

/// The modes of patches, each scaled by the root of the patch's diagonal and then to length 1.
/// `modes` has the patches' `diagonals` as its column nodes, and so has the table. Vector k holds
/// each patch's k-th mode, or zeros.
VectorTable weightedModes(const BlockMatrix& modes, const BlockMatrix& diagonals);

/// A batch of agglomerates. Each orders its unknowns: the fine ones that all of its basis functions
/// reach (inner), the other fine ones (outer), and the coarse ones.
struct EnergyPlan {
  ProjectionPlan patches;
  std::vector<double> weights;  ///< of each node of each patch, in the partition of unity
  Graph order;                  ///< the place in its patch of each unknown
  std::vector<int> inner;       ///< their number in each patch
  /// The outer unknowns, from 0, that the functions of each coarse node of each patch reach.
  Graph supports;
};

/// Finds for each agglomerate the P_E with the least trace of P_Eᵀ A_E P_E that is the identity on
/// the coarse unknowns and interpolates the vectors, and adds its weighted rows to p. It iterates
/// until the energy that is left to gain is `tolerance`² of the whole.
void minimizeEnergy(const EnergyPlan& plan, const ElementMatrices& elements,
                    const VectorTable& vectors, double tolerance, const BlockMatrix& p);

}  // namespace MueLuAMGe
