#pragma once

// What solve() does about a preconditioner that proves too weak.

#include "hierarchy/HierarchyOperator.hpp"
#include "solve/Pass.hpp"

namespace MueLuAMGe {

/// Whether the rate of a pass's second half would miss its aim, even with `allowance` times the
/// iterations that it has. It is never so before the iteration numbered `earliest`.
bool isOutOfReach(const PassResult& soFar, const SolveLimits& aim, int earliest, double allowance);

struct Rescue {
  RCP<const Operator> preconditioner;
  std::string strategy;  ///< as in SolveResult::rescue
  std::string advice;    ///< what was done, and how to have it from the start
};

/// A factorization of the matrix if that fits, or else the weak one between two sweeps of
/// overlapping Schwarz. Nothing if neither can be had. Both arguments must outlive it. Collective.
std::optional<Rescue> rescueOf(const CrsMatrix& matrix, const HierarchyOperator& weak);

}  // namespace MueLuAMGe
