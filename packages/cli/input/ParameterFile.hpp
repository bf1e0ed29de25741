#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>

namespace MueLuAMGe::Cli {

/// As parametersFromXml, from a file, which may be compressed or a pipe. Throws InputError.
Teuchos::ParameterList readParameterFile(const std::string& path);

}  // namespace MueLuAMGe::Cli
