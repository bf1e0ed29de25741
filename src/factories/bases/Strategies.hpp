#pragma once

// The ways in which SpectralAggregationFactory makes local bases. All calls are collective.

#include "elements/coarsening/aggregates/Matching.hpp"
#include "factories/Inputs.hpp"

namespace MueLuAMGe {

/// The name under which the finest level holds the user's aggregate of each row.
constexpr const char* kAggregateLabels = "AggregateLabels";

struct BasisInputs {
  Level& level;
  Settings settings;
  const BlockForm& blocks;
  // Each is null where there is none.
  const LocalElements* elements;
  const MultiVector* vectors;
  const Agglomerates* agglomerates;
};

/// The lowest modes of semidefinite local problems. Unless `domains` is null, modes may be left to
/// Schwarz.
LocalBases lowModeBases(const BasisInputs& in, Domains* domains);

/// Given functions, and the modes of smallest magnitude.
LocalBases indefiniteBases(const BasisInputs& in);

/// One smooth vector, cut into aggregates. `groups` gets their rows.
LocalBases aggregateBases(const BasisInputs& in, Grouping& groups);

}  // namespace MueLuAMGe
