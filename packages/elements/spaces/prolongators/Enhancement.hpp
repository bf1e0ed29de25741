#pragma once

// Smoothing of P and the coarse matrix, for the source system K and for the normal equations, whose
// K² is never formed. K stands for the scaled matrix. All calls are collective.

#include "elements/level/IndefiniteSystem.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"

namespace MueLuAMGe {

struct Enhancement {
  int steps;
  bool squared;  ///< with respect to K², not K
};

/// Steps of damped Jacobi. Each widens the functions by a layer of nodes, or two for K², and null
/// vectors stay in their span.
Prolongator smoothByJacobi(Prolongator p, const IndefiniteSystem& system, Enhancement how,
                           double damping);

/// Sweeps of SSOR on each coarse node's support and `overlap` layers of nodes around it (Fish, Qu
/// and Suvorov 1999, section 5.3).
Prolongator smoothByIncompleteSsor(const Prolongator& p, const IndefiniteSystem& system,
                                   Enhancement how, int overlap);

/// (K P)ᵀ (K P)
GalerkinProduct normalGalerkinProduct(const Prolongator& p, const IndefiniteSystem& system);

}  // namespace MueLuAMGe
