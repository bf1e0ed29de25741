#pragma once

// What a set-up made of the problem, as fields on the finest level, to look at. Levels count from
// 0, the finest. All calls are collective, and throw InputError if there is no such level or index.

#include "MueLuAMGe/Preconditioner.hpp"

namespace MueLuAMGe {

/// Two columns: a label of the agglomerate of `level` that holds each unknown, and the number of
/// modes kept there. They are -1 and 0 where there is none, as for fixed unknowns and stock
/// methods.
Teuchos::RCP<MultiVector> agglomerateField(const MueLuOperator& preconditioner, int level);

/// Unknown number `index` of `level`, interpolated to the finest level.
Teuchos::RCP<MultiVector> basisFunction(const MueLuOperator& preconditioner, int level,
                                        GlobalIndex index);

}  // namespace MueLuAMGe
