#pragma once

#include "elements/coarsening/aggregates/PatchSplit.hpp"
#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// Splits each of the disjoint potential aggregates into aggregates of this rank's rows, which are
/// to reproduce `vector`. Without `elements`, the local matrices are recovered from the system.
/// Collective.
Grouping splitPotentialAggregates(const Agglomerates& potential, const BlockSystem& system,
                                  const LocalElements* elements, const std::vector<double>& vector,
                                  const SplitRule& rule);

/// One function for each aggregate of rows: `vector` there, scaled so that the restriction of
/// toScaledSolution(vector) gives its coefficients.
LocalBases piecewiseBases(const Grouping& aggregates, const BlockSystem& system,
                          const std::vector<double>& vector);

}  // namespace MueLuAMGe
