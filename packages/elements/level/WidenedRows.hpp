#pragma once

#include "elements/level/BlockSystem.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {

/// A level's scaled matrix with the rows of its ghosts, so that domains can overlap across ranks.
struct WidenedRows {
  /// Collective.
  explicit WidenedRows(const BlockSystem& system)
      : columns(system.nodes),
        symmetric(withGhostRows(system.scaled, system.nodes, columns)),
        whole(system.unsymmetric ? withGhostRows(*system.unsymmetric, system.nodes, columns)
                                 : symmetric),
        magnitudes(withGhosts(system.nodes, system.diagonal.magnitudes)) {
    symmetric.columnStarts = columns.starts();
  }

  NodeSpace columns;  ///< the level's nodes, and a further layer of ghosts
  BlockMatrix symmetric;
  BlockMatrix whole;
  Vector magnitudes;
};

}  // namespace MueLuAMGe
