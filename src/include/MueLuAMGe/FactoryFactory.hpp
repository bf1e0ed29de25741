#pragma once

#include <MueLu_FactoryFactory_fwd.hpp>
#include <Teuchos_RCP.hpp>

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// For callers who run MueLu's ParameterListInterpreter themselves: pass this to its constructor,
/// and factory lists may name MueLuAMGe's factories. Put the elements on level 0 under the name
/// "Elements", as a Teuchos::RCP<const Elements>.
Teuchos::RCP<MueLu::FactoryFactory<Scalar, LocalOrdinal, GlobalOrdinal, Node>> makeFactoryFactory();

}  // namespace MueLuAMGe
