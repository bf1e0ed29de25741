#pragma once

// Partitions in time linear in the mesh. They read only which nodes the elements have, and never
// form the graph of faces.

#include "elements/coarsening/partitions/ElementGraph.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// Parts that grow from stars, the elements around a node. Stars keep apart, which gives 3 x 3 x 3
/// cells of a grid; or, if a typical part would then exceed `unknowns`, they touch, which gives
/// 2 x 2 x 2. If that is too large as well, and `allowSingle`, elements of high order stay single.
Parts partitionAroundNodes(const Graph& nodesOfElements, const NodeSpace& space, int unknowns,
                           bool allowSingle);

/// A partition that is staggered against the given one. Each of its parts forms at an element where
/// many of those meet, and takes the elements that touch no others.
Parts partitionAtCorners(const Graph& nodesOfElements, int nodeCount, const Parts& parts);

}  // namespace MueLuAMGe
