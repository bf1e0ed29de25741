#pragma once

#include <MueLu_FactoryFactory_fwd.hpp>
#include <Teuchos_ParameterList.hpp>
#include <Teuchos_RCP.hpp>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// For callers who run MueLu's ParameterListInterpreter themselves: pass this to its constructor,
/// and factory lists may name MueLuAMGe's factories. Put the elements on level 0 under the name
/// "Elements", as a Teuchos::RCP<const Elements>.
Teuchos::RCP<MueLu::FactoryFactory<Scalar, LocalOrdinal, GlobalOrdinal, Node>> makeFactoryFactory();

/// The list that createPreconditioner() would give that interpreter, less its "user data": with
/// what it has decided from the matrix and the elements as plain options. It lacks an automatic
/// stop on a coarse level, which only a set-up finds: see parametersOf(). Collective.
Teuchos::ParameterList plannedParameters(
    const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements,
    const Teuchos::ParameterList& parameters = Teuchos::ParameterList());

}  // namespace MueLuAMGe
