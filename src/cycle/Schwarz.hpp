#pragma once

#include "cycle/Relaxation.hpp"

namespace MueLuAMGe {

/// Symmetric multiplicative Schwarz on the owned nodes of `agglomerates`, widened by `overlap`
/// layers. Ranks take turns on their boundaries, so it converges without damping. Collective.
std::unique_ptr<Relaxation> makeSchwarz(const BlockSystem& system, const Graph& agglomerates,
                                        int overlap, int sweeps);

}  // namespace MueLuAMGe
