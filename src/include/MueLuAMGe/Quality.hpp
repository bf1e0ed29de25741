#pragma once

// How well the first coarse space of a preconditioner serves, and where it serves worst, after
// Theorems 3.1 and 3.2' of Chen and Greenbaum, 2015. With D the diagonal of A, and P the
// prolongator before any smoothing,
//
//   μ = max_v min_c |v - P c|²_D / vᵀ A v
//
// fixes the convergence of two levels with damped Jacobi. The same on each aggregate bounds it.

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// An aggregate is here what the method poses one local problem on, be it a potential aggregate or
/// an agglomerate, or a row that it leaves to the smoother.
struct AggregateQuality {
  GlobalIndex number = 0;  ///< from 0, rank after rank
  double mu = 0;           ///< infinite if the coarse space misses a local null vector
  int coarseUnknowns = 0;
  std::vector<GlobalIndex> unknowns;
};

/// The same on every rank, but for the field.
struct Quality {
  GlobalIndex aggregates = 0;
  double largestMu = 0;
  double medianMu = 0;
  /// Whether largestMu is proven to bound μ. It is only an estimate without elements, and for a P
  /// that is not joined from local functions.
  bool isBound = false;
  double globalMu = 0;       ///< μ itself, approached from below by an iteration
  double damping = 0;        ///< Jacobi's ω: one over Gershgorin's bound on D⁻¹A
  double twoGridBound = 1;   ///< 1 - ω / largestMu
  double twoGridFactor = 1;  ///< 1 - ω / globalMu: the spectral radius with one Jacobi step
  std::vector<AggregateQuality> worst;  ///< worst first
  /// Two columns: μ and the number of the worst aggregate that holds each unknown, among those of
  /// its rank. They are 0 and -1 where there is none.
  Teuchos::RCP<MultiVector> field;
};

/// Judges a preconditioner from createPreconditioner() or from MueLu, and lists the `listed` worst
/// aggregates. `elements` are those that it was made with, and may be empty. The first coarsening
/// is repeated for this. Collective. Throws InputError if there is one level only, or the matrix is
/// not positive semidefinite.
Quality aggregateQuality(const Operator& preconditioner, const Elements& elements, int listed = 5);

}  // namespace MueLuAMGe
