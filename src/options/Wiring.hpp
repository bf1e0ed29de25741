#pragma once

// Who feeds whom in a factory list.

#include <Teuchos_ParameterList.hpp>

namespace MueLuAMGe {

/// MueLu takes a factory's bare name for a definition without options. This gives ours a sublist.
void spellOutBareNames(Teuchos::ParameterList& list);

/// Drops those of our factories that nothing uses, so that they sway no plan. Keeps the default
/// factories with which MueLu fills gaps from clashing with ours. Throws InputError where MueLu
/// would ask one of ours for what it does not make.
void completeWiring(Teuchos::ParameterList& list);

/// Whether some stock factory, named or default, may ask for P as a matrix.
bool needsAssembledProlongators(Teuchos::ParameterList& list);

/// Whether nothing in a planned list may ask for the entries of a level between the finest and the
/// coarsest. That is known only of the default method's wiring.
bool needsOnlyOurCycle(Teuchos::ParameterList list);

}  // namespace MueLuAMGe
