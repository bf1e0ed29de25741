#pragma once

#include "elements/coarsening/Cover.hpp"
#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "kernels/local/PatchNorms.hpp"

namespace MueLuAMGe {

/// The fine unknowns that are also coarse ones. Those of an intersection set form a coarse node,
/// which the set's master owns.
struct CoarseUnknowns {
  /// Collective.
  CoarseUnknowns(const PartitionedLevel& level, const IntersectionSets& sets,
                 const VectorTable& vectors, const FittingRule& rule);

  NodeSpace coarse;
  std::vector<int> nodeOfSet;  ///< -1 for a set without coarse unknowns
  std::vector<int> fineOf;     ///< for each unknown of `coarse`
  std::vector<bool> isCoarse;  ///< for each fine unknown
};

}  // namespace MueLuAMGe
