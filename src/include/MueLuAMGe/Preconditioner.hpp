#pragma once

#include <MueLu_TpetraOperator.hpp>
#include <type_traits>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

using Preconditioner = MueLu::TpetraOperator<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// Builds a multigrid preconditioner for `matrix`, the sum of all ranks' `elements`. Collective.
/// The elements are not needed after the call; if no rank has any, they are recovered from the
/// matrix. Throws InputError on every rank.
///
/// `parameters` is a MueLu list; left empty, it gives the default method. As in MueLu, its sublist
/// "user data" may hold "Nullspace" and "Coordinates" as Teuchos::RCP<MultiVector>.
Teuchos::RCP<Preconditioner> createPreconditioner(
    const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements,
    const Teuchos::ParameterList& parameters = Teuchos::ParameterList());

/// The same without elements, in the place of MueLu::CreateTpetraPreconditioner(). A structure
/// needs "Coordinates" or its rigid body modes as "Nullspace"; a scalar problem needs neither.
template <class Matrix, class List,
          class = std::enable_if_t<std::is_base_of_v<Teuchos::ParameterList, List>>>
auto createPreconditioner(const Teuchos::RCP<Matrix>& matrix, const List& parameters) {
  return createPreconditioner(matrix, Elements(), parameters);
}

/// From the matrix alone, with the default method.
template <class Matrix>
auto createPreconditioner(const Teuchos::RCP<Matrix>& matrix) {
  return createPreconditioner(matrix, Elements(), Teuchos::ParameterList());
}

/// Sets a preconditioner up again for new values on the same rows, with the parameters that it was
/// created with. Their "reuse: type" says what is kept. Collective. If it throws, the
/// preconditioner stays as it was, unless stock MueLu was reusing its own hierarchy.
void reusePreconditioner(const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements,
                         Preconditioner& preconditioner);

/// The same without elements.
template <class Matrix, class Made>
void reusePreconditioner(const Teuchos::RCP<Matrix>& matrix, Made& preconditioner) {
  reusePreconditioner(matrix, Elements(), preconditioner);
}

/// The list from which MueLu's interpreter builds the same hierarchy: that of plannedParameters(),
/// with "max levels" as the set-up has found it. Collective.
Teuchos::ParameterList parametersOf(const Preconditioner& preconditioner);

/// The operator that createPreconditioner() would make of a hierarchy that the caller has set up,
/// with the cycle that the factory list asks for. It restricts with Pᵀ. Collective.
Teuchos::RCP<Preconditioner> wrapHierarchy(
    const Teuchos::RCP<MueLu::Hierarchy<Scalar, LocalOrdinal, GlobalOrdinal, Node>>& hierarchy,
    Teuchos::ParameterList list = Teuchos::ParameterList());

/// The levels of a preconditioner. Collective.
Report report(const Preconditioner& preconditioner);

}  // namespace MueLuAMGe
