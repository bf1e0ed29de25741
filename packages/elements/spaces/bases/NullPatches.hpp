#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// As solveLocalProblems(), but cheaper on node aggregates that keep only null vectors. The
/// elements wholly inside a patch bound its Schur complement from below, and need no elimination.
/// If they have `nulls` null vectors and no other mode below the threshold, the patch has none
/// either, and gets those. With `nulls` = 0 on all ranks, none are tried. Collective.
LocalBases solveUnlessOnlyNull(const Agglomerates& agglomerates, const LocalProblems& problems,
                               ModeSelection selection, int nulls);

}  // namespace MueLuAMGe
