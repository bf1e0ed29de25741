#pragma once

// MueLu's easy syntax, with one of our methods as the "multigrid algorithm".

#include <Teuchos_ParameterList.hpp>

namespace MueLuAMGe {

/// Enters our default method into an easy list that names no "multigrid algorithm", unless its
/// options are in ML's syntax or in another file.
void nameDefaultMethod(Teuchos::ParameterList& list);

bool namesOurMethod(const Teuchos::ParameterList& easy);

/// Makes an int a double where MueLu wants one, and refuses unknown names.
void checkEasyOptions(Teuchos::ParameterList& easy);

/// The method's preset, with every option that it shares with the easy list, and with the stock
/// smoothers and coarse solver that the list chooses.
Teuchos::ParameterList translateEasyList(const Teuchos::ParameterList& easy);

/// Whether the list chooses the "smoother" or the "coarse" solver of that level itself.
bool choosesOwn(const Teuchos::ParameterList& easy, const std::string& role, int level);

}  // namespace MueLuAMGe
