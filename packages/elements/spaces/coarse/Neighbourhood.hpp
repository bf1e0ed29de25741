#pragma once

#include "elements/spaces/prolongators/WeightedBases.hpp"

namespace MueLuAMGe {

/// This rank's agglomerates, followed by those of other ranks that share a node with one of them.
struct Neighbourhood {
  /// `ownIds` are the global ids of this rank's coarse unknowns. Collective.
  Neighbourhood(LocalElements local, const Agglomerates& agglomerates, const LocalBases& bases,
                std::vector<GlobalIndex> ownIds);

  int size() const { return nodes.size(); }
  int modes(int agglomerate) const { return modeStarts[agglomerate + 1] - modeStarts[agglomerate]; }

  /// With those of the other agglomerates appended, as far as LocalElements::use() needs them.
  LocalElements elements;
  Graph nodes;
  Graph members;  ///< the elements of each agglomerate
  std::vector<int> modeStarts;
  std::vector<GlobalIndex> coarseIds;  ///< of each mode
  Vector weights;                      ///< the values of WeightedBases::weights
  Vector functions;                    ///< the values of WeightedBases::functions
};

}  // namespace MueLuAMGe
