#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// How many modes an agglomerate keeps, given its whole spectrum (Chartier et al. 2003, 3.3).
struct ModeRule {
  enum class Kind { threshold, fixed, operatorCost, gridCost };

  Kind kind;
  ModeSelection bounds;  ///< Kind::fixed keeps `fewest`; the null space is kept even beyond `most`
  int beyondNull;        ///< the costs keep at least so many more than the null space has
  int costLevels;        ///< p in the operator cost
};

/// What the cost measures know of an agglomerate.
struct AgglomerateSize {
  double unknowns;  ///< each counted as one over the number of agglomerates that have it
  double elements;
};

/// The spectrum is in ascending order.
int nullity(const std::vector<double>& spectrum);
int countModes(const std::vector<double>& spectrum, AgglomerateSize size, const ModeRule& rule);

/// The most null modes of one of these bases, whose problems are scaled to a unit diagonal.
int largestNullSpace(const LocalBases& bases);

struct ChosenBases {
  LocalBases bases;
  int largestNullSpace;  ///< on any rank
};

/// solveLocalProblems() with each count chosen by a rule. Collective.
ChosenBases solveByRule(const Agglomerates& agglomerates, const LocalProblems& problems,
                        const ModeRule& rule);

}  // namespace MueLuAMGe
