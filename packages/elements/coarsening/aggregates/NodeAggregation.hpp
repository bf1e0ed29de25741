#pragma once

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/level/LocalElements.hpp"
#include "elements/tuning/Tuning.hpp"

namespace MueLuAMGe {

struct AggregateShape {
  int radius;   ///< in elements, from a root node
  int largest;  ///< in unknowns; a larger aggregate is halved, as its cost is cubic in them
  double fewGhosts = Tuning::Aggregates::kFewGhosts;
};

/// Splits the owned nodes that are not fixed into aggregates. Each gets the elements that touch it,
/// weighted by the share of their unknowns that it holds, so the weights of an element add up to 1
/// over all ranks.
Agglomerates aggregateNodes(const LocalElements& elements, const BlockSystem& system,
                            AggregateShape shape);

/// Their nodes alone.
Graph nodeAggregates(const LocalElements& elements, const BlockSystem& system,
                     AggregateShape shape);

/// The same without elements, on the graph of the matrix.
Agglomerates aggregateNodes(const BlockSystem& system, AggregateShape shape);

}  // namespace MueLuAMGe
