#pragma once

// What must be known before MueLu starts.

#include "plan/GivenSystem.hpp"
#include "plan/StopRule.hpp"

namespace MueLuAMGe {

/// The same on every rank.
struct Plan {
  std::optional<Stop> stop;    ///< if the whole matrix is to be factored
  double missedMegabytes = 0;  ///< what that would take, if memory alone has prevented it
  /// A better partition for the hierarchy. A plan that has found one says nothing else yet.
  Teuchos::RCP<const Map> rows;
  bool isPlain = false;  ///< the finest level needs no elements
  std::optional<SpectrumSample> sample;
  Regime regime;
};

/// What planning has done that the factories would otherwise do again, with the same result.
struct PlanningWork {
  std::optional<PreparedLevel> prepared;
  std::optional<Analysis> analysis;
};

struct HierarchyRules {
  LevelLimits limits;
  StopOptions stop;
};

/// Reads the checked "Hierarchy" of a factory list, and enters the defaults that depend on the
/// matrix or on the factories.
HierarchyRules settleHierarchy(Teuchos::ParameterList& list, double nonzerosPerRank);

/// For a factory list whose "Hierarchy" is settled. Collective.
Plan makePlan(const GivenSystem& given, const Elements& elements, Teuchos::ParameterList list,
              PlanningWork& work);

/// That list as MueLu's interpreter is to read it: with the plan in it as plain options, and
/// nothing left to plan.
Teuchos::ParameterList withPlan(Teuchos::ParameterList list, const Plan& plan);

}  // namespace MueLuAMGe
