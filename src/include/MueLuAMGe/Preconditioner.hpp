#pragma once

#include <MueLu_TpetraOperator.hpp>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

using Preconditioner = MueLu::TpetraOperator<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// Builds a multigrid preconditioner for `matrix`, the sum of all ranks' `elements`. Collective.
/// The elements are not needed after the call; if no rank has any, local problems are recovered
/// from the matrix. Throws InputError on every rank.
///
/// `parameters` is a MueLu list; left empty, it gives the default method. As in MueLu, its sublist
/// "user data" may hold "Nullspace" and "Coordinates" as Teuchos::RCP<MultiVector>.
Teuchos::RCP<Preconditioner> createPreconditioner(
    const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements,
    const Teuchos::ParameterList& parameters = Teuchos::ParameterList());

/// Sets a preconditioner up again for new values on the same rows, with the parameters that it was
/// created with. Their "reuse: type" says what is kept. Collective. If it throws, the
/// preconditioner stays as it was, unless stock MueLu was reusing its own hierarchy.
void reusePreconditioner(const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements,
                         Preconditioner& preconditioner);

/// The levels of a preconditioner. Collective.
Report report(const Preconditioner& preconditioner);

}  // namespace MueLuAMGe
