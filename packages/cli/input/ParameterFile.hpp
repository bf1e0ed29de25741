#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>

namespace MueLuAMGe::Cli {

/// A Teuchos parameter list from an XML file, in any encoding. Throws InputError.
Teuchos::ParameterList readParameterFile(const std::string& path);

}  // namespace MueLuAMGe::Cli
