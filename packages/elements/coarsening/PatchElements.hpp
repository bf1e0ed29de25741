#pragma once

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/level/LocalElements.hpp"

namespace MueLuAMGe {

/// Which elements make up the local matrix of a patch.
enum class Splitting {
  inner,  ///< those wholly inside, a Neumann problem; but as below if they miss a node
  shared  ///< all that touch it, each by the share of its unknowns that lie inside
};

/// Disjoint patches with their elements. The weights of an element add up to at most 1.
Agglomerates withElements(Graph patches, const LocalElements& elements, Splitting splitting);

}  // namespace MueLuAMGe
