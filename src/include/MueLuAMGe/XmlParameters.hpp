#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>

namespace MueLuAMGe {

/// The parameter list in a text of Teuchos' XML. Of an application's whole deck, it is the list of
/// ours or of MueLu under Stratimikos' "Preconditioner Types". Throws InputError, also on a number
/// that Teuchos would read only in part, such as "0,5". Messages call the text by `name`.
Teuchos::ParameterList parametersFromXml(const std::string& text, const std::string& name);

}  // namespace MueLuAMGe
