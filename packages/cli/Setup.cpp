#include "cli/Setup.hpp"

#include <Teuchos_XMLParameterListCoreHelpers.hpp>
#include <filesystem>

#include "MueLuAMGe/Preconditioner.hpp"

namespace MueLuAMGe::Cli {
namespace {

Teuchos::ParameterList readParameterFile(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) {
    throw InputError("there is no file " + path + "; check the name after --xml");
  }
  try {
    return *Teuchos::getParametersFromXmlFile(path);
  } catch (const std::exception& error) {
    throw InputError(path + " is no Teuchos parameter list in XML: " + error.what());
  }
}

}  // namespace

Teuchos::ParameterList chooseParameters(const Options& options, const Communicator& comm) {
  Teuchos::ParameterList parameters;
  comm.together([&] {
    parameters = options.xmlFile.empty() ? methodParameters(options.method)
                                         : readParameterFile(options.xmlFile);
    for (const auto& [name, value] : options.settings) setOption(parameters, name, value);
  });
  return parameters;
}

Multigrid::Multigrid(const LinearSystem& system, Teuchos::ParameterList parameters) {
  addUserData(system, parameters);
  cycle_ = createPreconditioner(system.matrix, system.elements, parameters);
}

Report Multigrid::report() const {
  return MueLuAMGe::report(dynamic_cast<const Preconditioner&>(*cycle_));
}

}  // namespace MueLuAMGe::Cli
