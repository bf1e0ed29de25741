#pragma once

#include "cycle/Relaxation.hpp"

namespace MueLuAMGe {

struct SchwarzRule {
  int overlap;  ///< layers of nodes by which the domains are widened; one may lie on other ranks
  int sweeps;
  /// Each sweep goes forward and back. Otherwise it goes forward before the coarse correction, and
  /// back after it.
  bool symmetric;
};

/// Multiplicative Schwarz on `domains`, as far as the level has their nodes. Ranks take turns where
/// their domains meet, so it converges without damping. `first` smooths before it. If that is null,
/// the nodes that no domain holds become domains of their own. Collective.
std::unique_ptr<Relaxation> makeSchwarz(const BlockSystem& system,
                                        std::shared_ptr<const SplitMatrix> matrix,
                                        const Graph& domains, SchwarzRule rule,
                                        std::unique_ptr<Relaxation> first = nullptr);

}  // namespace MueLuAMGe
