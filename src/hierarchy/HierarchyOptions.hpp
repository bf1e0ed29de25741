#pragma once

#include "factories/level/SetupContext.hpp"

namespace MueLuAMGe {

/// From the checked "Hierarchy" of a factory list, in which it enters the defaults that depend on
/// the matrix.
SetupContext contextFromOptions(Teuchos::ParameterList& list, double nonzerosPerRank);

}  // namespace MueLuAMGe
