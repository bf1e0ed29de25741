#include "cli/Setup.hpp"

#include "MueLuAMGe/Inspection.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "cli/ParameterFile.hpp"

namespace MueLuAMGe::Cli {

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

Teuchos::RCP<MultiVector> Multigrid::agglomerates(int level) const {
  return agglomerateField(dynamic_cast<const Preconditioner&>(*cycle_), level);
}

Teuchos::RCP<MultiVector> Multigrid::basisFunction(const CoarseUnknown& unknown) const {
  return MueLuAMGe::basisFunction(dynamic_cast<const Preconditioner&>(*cycle_), unknown.level,
                                  unknown.index);
}

}  // namespace MueLuAMGe::Cli
