#pragma once

// The K-cycle solves each coarse level by two steps of flexible CG. It is not a linear operator, so
// it needs a flexible solver: FlexibleCg.hpp, or Belos' "Flexible GMRES". createPreconditioner()
// makes one if "cycle type" is "K".

#include <MueLu_Hierarchy_fwd.hpp>
#include <Teuchos_RCP.hpp>

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// The K-cycle on a hierarchy that was set up elsewhere, such as the GetHierarchy() of MueLu's
/// CreateTpetraPreconditioner(). Make a new one after each further set-up. Collective.
Teuchos::RCP<Operator> createKCycle(
    const Teuchos::RCP<MueLu::Hierarchy<Scalar, LocalOrdinal, GlobalOrdinal, Node>>& hierarchy);

bool isKCycle(const Operator& preconditioner);

}  // namespace MueLuAMGe
