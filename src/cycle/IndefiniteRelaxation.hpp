#pragma once

#include "cycle/BlockLevel.hpp"
#include "elements/level/IndefiniteSystem.hpp"

namespace MueLuAMGe {

/// SSOR on the blocks of the nodes, with safe pivots. Collective.
SmoothingStage sourceStage(const IndefiniteSystem& system, std::shared_ptr<const Scaling> scaling,
                           Precision precision, int sweeps);

/// SSOR on K² x = K b, whose residual K (b - K x) it hands to the coarse level. A cycle is then
/// B K, where B is positive definite and close to K⁻². Collective.
SmoothingStage normalStage(const IndefiniteSystem& system, std::shared_ptr<const Scaling> scaling,
                           int sweeps);

}  // namespace MueLuAMGe
