#pragma once

#include "cycle/BlockCycle.hpp"
#include "elements/level/IndefiniteSystem.hpp"

namespace MueLuAMGe {

/// SSOR on the blocks of the nodes, with safe pivots. The stage's transfer is left empty.
/// Collective.
BlockCycle::Stage sourceStage(const IndefiniteSystem& system, Precision precision, int sweeps);

/// SSOR on K² x = K b, whose residual K (b - K x) it hands to the coarse level. A cycle is then
/// B K, where B is positive definite and close to K⁻². Collective.
BlockCycle::Stage normalStage(const IndefiniteSystem& system, int sweeps);

}  // namespace MueLuAMGe
