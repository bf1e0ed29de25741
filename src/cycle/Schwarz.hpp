#pragma once

#include "cycle/Relaxation.hpp"

namespace MueLuAMGe {

struct SchwarzRule {
  int overlap;  ///< layers of nodes by which the domains are widened
  int sweeps;
  /// Each sweep goes forward and back. Otherwise it goes forward before the coarse correction, and
  /// back after it.
  bool symmetric;
};

/// Multiplicative Schwarz on the owned nodes of `domains`. Ranks take turns on their boundaries, so
/// it converges without damping. Collective.
std::unique_ptr<Relaxation> makeSchwarz(const BlockSystem& system,
                                        std::shared_ptr<const SplitMatrix> matrix,
                                        const Graph& domains, SchwarzRule rule);

}  // namespace MueLuAMGe
