#pragma once

#include "elements/quality/LocalQuality.hpp"

namespace MueLuAMGe {

/// A coarse space, and what its method says of it.
struct SpaceUnderTest {
  const BlockSystem& system;
  const LocalElements* elements;     ///< may be null, as may the last two
  std::vector<Vector> vectors;       ///< without elements: as in localQualities()
  BlockMatrix rows;                  ///< of P, for all nodes of the elements or the system
  const Agglomerates* agglomerates;  ///< the method's
  const LocalBases* bases;           ///< if a partition of unity joins them into P
};

struct PatchQualities {
  Graph nodes;
  std::vector<PatchQuality> qualities;
  bool isBound;  ///< whether the largest μ bounds the global one
};

/// Finds the patches on which the coarse space is local, and judges it there. They are the first of
/// these that fit: the method's agglomerates, or the supports of P's columns. If neither do, as for
/// a P that minimizes energy, all columns that reach into a patch count as its own. Collective.
PatchQualities measurePatches(const SpaceUnderTest& space);

}  // namespace MueLuAMGe
