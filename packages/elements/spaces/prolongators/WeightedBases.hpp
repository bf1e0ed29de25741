#pragma once

#include "elements/spaces/bases/LocalBases.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// The terms of P = Σ W_τ P_τ for agglomerates that partition the elements. W_τ = D⁻¹ D_τ is the
/// share of an agglomerate in the diagonal of all of them (Chartier et al. 2003, equation 3.1), or
/// in their block diagonal.
struct WeightedBases {
  WeightedBases(const Agglomerates& agglomerates, const LocalBases& bases,
                const LocalElements& elements);

  BlockMatrix weights;    ///< D_τ, as from patchDiagonals()
  BlockMatrix functions;  ///< D_τ P_τ, laid out as LocalBases::vectors
};

/// W_τ P_τ, laid out as LocalBases::vectors. Collective.
BlockMatrix partitionOfUnity(const Agglomerates& agglomerates, const LocalBases& bases,
                             const LocalElements& elements);

}  // namespace MueLuAMGe
