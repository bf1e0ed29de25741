#pragma once

// Moving rows of block matrices between ranks. The rows of a matrix are nodes of one NodeSpace and
// its columns nodes of another, which grows by the columns that arrive. All calls are collective.

#include "kernels/sparse/BlockMatrix.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// From the owned rows, the rows of all nodes of `rows`, ghosts included.
BlockMatrix withGhostRows(BlockMatrix owned, const NodeSpace& rows, NodeSpace& columns);

/// From every rank's contributions to the rows of all its nodes, the complete owned rows.
BlockMatrix sumAtOwners(BlockMatrix partial, const NodeSpace& rows, NodeSpace& columns);

}  // namespace MueLuAMGe
