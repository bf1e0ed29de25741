#pragma once

// What the factories share that make P from a CoarseBasis. All calls are collective.

#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "factories/prolongator/BlockProlongation.hpp"

namespace MueLuAMGe {

/// The level's null space, or else constants, as CoarseSpace.hpp asks for them, after so many
/// symmetric Gauss-Seidel sweeps on A v = 0.
std::vector<Vector> vectorsToFit(const Inputs& in, int sweeps = 0);

struct CoarseLevel {
  RCP<BlockProlongation> p;
  SmoothVectors vectors;
};

/// Numbers the coarse unknowns, and repartitions them if that is due.
CoarseLevel coarseLevelOf(const Inputs& in, CoarseBasis basis);

}  // namespace MueLuAMGe
