#pragma once

// Partitions of one rank's elements that need nothing but their nodes. Each numbers its parts from
// 0 without gaps.

#include "elements/coarsening/partitions/ElementGraph.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// Connected parts of about `size` elements. For 0, the size is the number of elements around a
/// typical node, which halves a mesh along each axis.
Parts partitionByGraph(const ElementGraph& graph, int size);

/// The face weight algorithm of Jones and Vassilevski (2001).
Parts partitionByFaceWeights(const ElementGraph& graph);

/// Parts around the nodes where most cores meet (Chartier et al. 2003, section 3.4.1).
Parts stagger(const ElementGraph& graph, const Parts& cores);

// The next two take time linear in the mesh, as they never form the graph of faces.

/// Parts that grow from stars, the elements around a node. Stars keep apart, which gives 3 x 3 x 3
/// cells of a grid; or, if a typical part would then exceed `unknowns`, they touch, which gives
/// 2 x 2 x 2. If that is too large as well, and `allowSingle`, elements of high order stay single.
Parts partitionAroundNodes(const Graph& nodesOfElements, const NodeSpace& space, int unknowns,
                           bool allowSingle);

/// A partition that is staggered against the given one. Each of its parts forms at an element where
/// many of those meet, and takes the elements that touch no others.
Parts partitionAtCorners(const Graph& nodesOfElements, int nodeCount, const Parts& parts);

}  // namespace MueLuAMGe
