#pragma once

#include "elements/spaces/bases/LocalBases.hpp"
#include "factories/level/BlockForm.hpp"

namespace MueLuAMGe {

/// What a set-up does not keep of its first coarsening, made again by the hierarchy's own factories
/// on levels of their own.
struct FirstCoarsening {
  /// Collective. The elements must outlive this. Refuses a matrix that is not semidefinite.
  FirstCoarsening(XHierarchy& hierarchy, const Elements& given);

  RCP<Level> fine;
  RCP<Level> coarse;
  RCP<XMatrix> a;
  RCP<const BlockForm> blocks;
  RCP<const LocalElements> elements;     ///< null without any
  RCP<const MultiVector> vectors;        ///< likewise
  RCP<XMatrix> p;                        ///< before any smoothing
  RCP<const Agglomerates> agglomerates;  ///< null if the method has none
  RCP<const LocalBases> bases;           ///< null unless a partition of unity joins them into P
};

}  // namespace MueLuAMGe
