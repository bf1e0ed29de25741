#pragma once

#include "elements/spaces/bases/LocalBases.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// The terms of P = Σ W_τ P_τ for agglomerates that partition the elements. W_τ is the share of an
/// agglomerate in the diagonal of all of them (Chartier et al. 2003, equation 3.1).
struct WeightedBases {
  /// Collective.
  WeightedBases(const Agglomerates& agglomerates, const LocalBases& bases,
                const LocalElements& elements);

  Vector weights;         ///< W_τ on the unknowns of one agglomerate after another
  BlockMatrix functions;  ///< W_τ P_τ, laid out as LocalBases::vectors
};

}  // namespace MueLuAMGe
