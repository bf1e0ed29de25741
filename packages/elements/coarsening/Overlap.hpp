#pragma once

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// Each list with the nodes below `limit` that the matrix couples to it, in ascending order.
Graph withNeighbours(const Graph& lists, const BlockMatrix& matrix, int limit);

}  // namespace MueLuAMGe
