#pragma once

// The aggregates of Fish, Qu and Suvorov 1999, section 5.1. They share no node, so a layer of
// interface elements, by preference soft ones, lies between them. A node that no aggregate can take
// is an element-free aggregate of its own, and so is each isolated node.

#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/level/IndefiniteSystem.hpp"

namespace MueLuAMGe {

struct StiffShape {
  int layers;    ///< of neighbours around the first element
  double ratio;  ///< a neighbour joins if it is at least this many times as stiff as the first
  int largest;   ///< an aggregate with so many unknowns stops growing
};

/// Each aggregate lists its nodes in ascending order, and the elements that lie wholly in it.
Agglomerates aggregateByStiffness(const LocalElements& elements, const IndefiniteSystem& system,
                                  StiffShape shape);

/// Aggregates on the graph of the matrix, without elements.
Agglomerates aggregateAroundIsolated(const IndefiniteSystem& system, AggregateShape shape);

}  // namespace MueLuAMGe
