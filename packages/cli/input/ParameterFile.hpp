#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>

namespace MueLuAMGe::Cli {

/// As parametersFromXml, from a file, which may be compressed or a pipe. Throws InputError.
Teuchos::ParameterList readParameterFile(const std::string& path);

/// Prints a list as XML that reads back the same.
void printParameters(const Teuchos::ParameterList& list, std::ostream& out);

}  // namespace MueLuAMGe::Cli
