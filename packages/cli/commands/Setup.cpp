#include "cli/commands/Setup.hpp"

#include "MueLuAMGe/Inspection.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "cli/input/ParameterFile.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "options/Options.hpp"
#include "solve/FallbackSolver.hpp"

namespace MueLuAMGe::Cli {
namespace {

const Preconditioner& hierarchyOf(const Operator& cycle) {
  if (const auto* multigrid = dynamic_cast<const Preconditioner*>(&cycle)) return *multigrid;
  throw InputError(
      "a saddle point has levels for each block, which cannot be shown; leave --hierarchy and "
      "--print-xml out, or "
      "set \"system: equations\" to source");
}

}  // namespace

Teuchos::ParameterList chooseParameters(const Options& options, const Communicator& comm) {
  Teuchos::ParameterList parameters;
  comm.together([&] {
    parameters = options.xmlFile.empty() ? methodParameters(options.method)
                                         : readParameterFile(options.xmlFile);
    // Levels that are to be looked at must exist.
    if (!options.hierarchyFile.empty() || options.quality)
      setOption(parameters, kAutomatic, "false");
    for (const auto& [name, value] : options.settings) setOption(parameters, name, value);
  });
  return parameters;
}

Multigrid::Multigrid(const LinearSystem& system, Teuchos::ParameterList parameters) {
  addUserData(system, parameters);
  if (isForIndefiniteSystems(parameters)) {
    fallbacks_ = std::make_shared<FallbackSolver>(system.matrix, system.elements, parameters);
    return;
  }
  try {
    cycle_ = createPreconditioner(system.matrix, system.elements, parameters);
  } catch (const IndefiniteMatrix&) {
    if (!system.isComplex) throw;
    throw IndefiniteMatrix(std::string("the system is complex, so its real form is indefinite; ") +
                           kIndefiniteRemedy);
  }
}

const Operator& Multigrid::cycle() const {
  return fallbacks_ ? *fallbacks_->preconditioner() : *cycle_;
}

Report Multigrid::report() const {
  return fallbacks_ ? fallbacks_->levels() : MueLuAMGe::report(hierarchyOf(*cycle_));
}

Teuchos::ParameterList Multigrid::parameters() const { return parametersOf(hierarchyOf(cycle())); }

Teuchos::RCP<MultiVector> Multigrid::agglomerates(int level) const {
  return agglomerateField(hierarchyOf(cycle()), level);
}

Teuchos::RCP<MultiVector> Multigrid::basisFunction(const CoarseUnknown& unknown) const {
  return MueLuAMGe::basisFunction(hierarchyOf(cycle()), unknown.level, unknown.index);
}

}  // namespace MueLuAMGe::Cli
