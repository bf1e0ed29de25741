#pragma once

// The ways in which SpectralAggregationFactory makes local bases. All calls are collective.

#include <MueLu_Aggregates_fwd.hpp>

#include "elements/coarsening/aggregates/Matching.hpp"
#include "elements/spaces/bases/LocalBases.hpp"
#include "factories/agglomeration/Agglomeration.hpp"

namespace MueLuAMGe {

constexpr const char* kLocalBases = "Local bases";
/// The name under which the finest level holds the user's aggregate of each row.
constexpr const char* kAggregateLabels = "AggregateLabels";

using XAggregates = MueLu::Aggregates<LocalOrdinal, GlobalOrdinal, Node>;

struct BasisInputs {
  Level& level;
  Settings settings;
  const BlockForm& blocks;
  // Each is null where there is none.
  const LocalElements* elements;
  const MultiVector* vectors;
  const Agglomerates* agglomerates;
  const SpectrumSample* spectra;
};

/// The lowest modes of semidefinite local problems.
LocalBases lowModeBases(const BasisInputs& in);

/// Given functions, and the modes of smallest magnitude.
LocalBases indefiniteBases(const BasisInputs& in);

/// One smooth vector, cut into aggregates. If `aggregates` is not null, it gets them in MueLu's
/// form.
LocalBases aggregateBases(const BasisInputs& in, RCP<XAggregates>* aggregates);

}  // namespace MueLuAMGe
