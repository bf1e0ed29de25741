#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// As solveLocalProblems(), but solves each distinct problem once. Two patches are equal if they
/// have the same elements to about 1e-11, with the same weights, joined in the same way, and the
/// same scaling. Regular meshes have few kinds of patch. Where a sample of the elements shows no
/// repeats, none are compared. Collective.
LocalBases solveDistinctProblems(const Agglomerates& agglomerates, const LocalProblems& problems,
                                 ModeSelection selection);

}  // namespace MueLuAMGe
