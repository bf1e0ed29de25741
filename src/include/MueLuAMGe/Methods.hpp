#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

namespace MueLuAMGe {

/// The names of the preset methods; the first is the default.
std::vector<std::string> methodNames();

/// A preset as a MueLu parameter list. Throws InputError on an unknown name.
Teuchos::ParameterList methodParameters(const std::string& name);

/// Sets an option, given as text, wherever it belongs in the list. Throws InputError, naming the
/// nearest valid option, if the list has no place for it or the value does not fit.
void setOption(Teuchos::ParameterList& parameters, const std::string& name,
               const std::string& value);

}  // namespace MueLuAMGe
