#pragma once

#include "elements/Agglomerates.hpp"
#include "elements/LocalElements.hpp"

namespace MueLuAMGe {

/// Splits the owned nodes that are not fixed into aggregates: a root and the nodes within `radius`
/// elements of it. Each gets the elements that touch it, weighted by the share of their unknowns
/// that it holds, so the weights of an element add up to 1 over all ranks.
Agglomerates aggregateNodes(const LocalElements& elements, const BlockSystem& system, int radius);

/// The same without elements, on the graph of the matrix.
Agglomerates aggregateNodes(const BlockSystem& system, int radius);

}  // namespace MueLuAMGe
