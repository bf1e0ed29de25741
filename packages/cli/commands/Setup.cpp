#include "cli/commands/Setup.hpp"

#include <algorithm>

#include "MueLuAMGe/Preconditioner.hpp"
#include "cli/commands/Diagnosis.hpp"
#include "cli/input/ParameterFile.hpp"
#include "cli/process/Progress.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "options/Options.hpp"
#include "solve/FallbackSolver.hpp"

namespace MueLuAMGe::Cli {
namespace {

/// Books the set-ups that were made during the solve.
void noteFallbacks(const FallbackSolver& solver, const Communicator& comm, std::ostream& out,
                   Outcome& outcome) {
  // Each rank's own time contains its set-ups, so the least of those keeps the rest positive.
  const double seconds = comm.min(solver.laterSetupSeconds());
  outcome.setupSeconds += seconds;
  outcome.solveSeconds -= seconds;
  const Report& last = solver.levels();
  const Report first = std::exchange(outcome.report, last);
  for (const std::string& warning : last.warnings) {
    if (std::count(first.warnings.begin(), first.warnings.end(), warning) == 0)
      out << "Warning:  " << warning << '\n';
  }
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
  return fallbacks_ ? fallbacks_->levels()
                    : MueLuAMGe::report(dynamic_cast<const Preconditioner&>(*cycle_));
}

Multigrid setUp(const LinearSystem& system, const Teuchos::ParameterList& parameters,
                const Communicator& comm, std::ostream& out, Outcome& outcome) {
  const Progress progress("setting up", comm, out);
  Multigrid multigrid(system, parameters);
  outcome.setupSeconds = progress.seconds();
  outcome.report = multigrid.report();
  outcome.ranks = comm.size();
  return multigrid;
}

MultiVector iterate(const LinearSystem& system, const Multigrid& multigrid, const Options& options,
                    const Communicator& comm, std::ostream& out, Outcome& outcome) {
  const CrsMatrix& matrix = *system.matrix;
  FallbackSolver* fallbacks = multigrid.fallbacks();
  Progress progress("solving", comm, out);
  const SettingNames flags{"--tol", "--max-iterations", "--krylov gmres", "--krylov fcg",
                           "--method indefinite"};
  const SolveOptions how{options.stop.tolerance,
                         options.stop.maxIterations,
                         options.krylov,
                         [&] { progress.countCycle(); },
                         flags,
                         options.mayRescue};
  MultiVector x(matrix.getRowMap(), system.rhs->getNumVectors());
  SolveResult& result = outcome.result;
  result = fallbacks != nullptr ? fallbacks->solve(*system.rhs, x, how)
                                : MueLuAMGe::solve(matrix, multigrid.cycle(), *system.rhs, x, how);
  outcome.solveSeconds = progress.seconds();
  // An iteration that does not suit the matrix is bad usage, and its iterate is worth nothing.
  if (result.cause == Failure::breakdown) throw InputError(result.failure);
  if (fallbacks != nullptr) {
    noteFallbacks(*fallbacks, comm, out, outcome);
  } else if (result.method == KrylovMethod::none) {
    outcome.convergenceFactor = convergenceFactor(matrix, multigrid.cycle());
  }
  return x;
}

}  // namespace MueLuAMGe::Cli
