#pragma once

#include "elements/spaces/bases/LocalBases.hpp"
#include "hierarchy/Setup.hpp"

namespace MueLuAMGe {

/// What a set-up does not keep of its first coarsening, made again by the hierarchy's own factories
/// on levels of their own.
struct FirstCoarsening {
  /// Collective. The elements must outlive this.
  FirstCoarsening(XHierarchy& hierarchy, const Elements& elements);

  /// The fine level as a semidefinite system. Drops agglomerates and bases that refer to another.
  /// Collective.
  LevelState& definiteState();

  RCP<Level> fine;
  RCP<Level> coarse;
  RCP<XMatrix> a;
  RCP<XMatrix> p;                        ///< before any smoothing
  RCP<const Agglomerates> agglomerates;  ///< null if the method has none
  RCP<const LocalBases> bases;           ///< null unless a partition of unity joins them into P
};

}  // namespace MueLuAMGe
