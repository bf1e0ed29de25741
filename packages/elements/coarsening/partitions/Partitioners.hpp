#pragma once

// Partitions of one rank's elements that need nothing but their nodes. Each numbers its parts from
// 0 without gaps.

#include "elements/coarsening/partitions/ElementGraph.hpp"

namespace MueLuAMGe {

/// Connected parts of about `size` elements. For 0, the size is the number of elements around a
/// typical node, which halves a mesh along each axis.
Parts partitionByGraph(const ElementGraph& graph, int size);

/// The face weight algorithm of Jones and Vassilevski (2001).
Parts partitionByFaceWeights(const ElementGraph& graph);

/// Parts around the nodes where most cores meet (Chartier et al. 2003, section 3.4.1).
Parts stagger(const ElementGraph& graph, const Parts& cores);

}  // namespace MueLuAMGe
