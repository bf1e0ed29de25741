#include "cli/commands/Solve.hpp"

#include <algorithm>

#include "MueLuAMGe/Solve.hpp"
#include "cli/commands/Diagnosis.hpp"
#include "cli/commands/Setup.hpp"
#include "cli/input/ParameterFile.hpp"
#include "cli/input/PreparedInput.hpp"
#include "cli/process/Progress.hpp"
#include "cli/report/Output.hpp"
#include "io/RealForm.hpp"
#include "solve/FallbackSolver.hpp"
#include "solve/Rendezvous.hpp"

namespace MueLuAMGe::Cli {
namespace {

Multigrid setUp(const LinearSystem& system, const Teuchos::ParameterList& parameters,
                const Communicator& comm, std::ostream& out, Outcome& outcome) {
  const Progress progress("setting up", comm, out);
  Multigrid multigrid(system, parameters);
  outcome.setupSeconds = progress.seconds();
  outcome.report = multigrid.report();
  return multigrid;
}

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

MultiVector iterate(const LinearSystem& system, const Multigrid& multigrid, const Options& options,
                    const Communicator& comm, std::ostream& out, Outcome& outcome) {
  const CrsMatrix& matrix = *system.matrix;
  FallbackSolver* fallbacks = multigrid.fallbacks();
  Progress progress("solving", comm, out);
  const SettingNames flags{"--tol", "--max-iterations", "--krylov gmres", "--krylov fcg",
                           "--method indefinite"};
  const SolveOptions how{options.stop.tolerance, options.stop.maxIterations, options.krylov,
                         [&] { progress.countCycle(); }, flags};
  MultiVector x(matrix.getRowMap(), system.rhs->getNumVectors());
  const SolveResult result = fallbacks != nullptr
                                 ? fallbacks->solve(*system.rhs, x, how)
                                 : MueLuAMGe::solve(matrix, multigrid.cycle(), *system.rhs, x, how);
  outcome.solveSeconds = progress.seconds();
  outcome.columns = result.columns;
  outcome.attempts = result.attempts;
  outcome.krylov = result.method;
  outcome.freeMotions = result.freeMotions;
  outcome.solveWarnings = result.warnings;
  outcome.failure = result.failure;
  // An iteration that does not suit the matrix is bad usage, and its iterate is worth nothing.
  if (result.cause == Failure::breakdown) throw InputError(outcome.failure);
  if (fallbacks != nullptr) {
    noteFallbacks(*fallbacks, comm, out, outcome);
  } else if (result.method == KrylovMethod::none) {
    outcome.convergenceFactor = convergenceFactor(matrix, multigrid.cycle());
  }
  return x;
}

template <class Work>
std::invoke_result_t<Work> profiled(const Options& options, const char* rest,
                                    std::vector<Phase>& phases, const Work& work) {
  if (!options.profile) return work();
  Profile profile(rest);
  auto result = work();
  phases = profile.phases();
  return result;
}

Fields inspect(const Multigrid& multigrid, int levels, const Options& options,
               const Communicator& comm) {
  Fields fields;
  if (options.hierarchyFile.empty()) return fields;
  for (int level = 0; level + 1 < levels; ++level) {
    const Teuchos::RCP<MultiVector> both = multigrid.agglomerates(level);
    const std::string number = std::to_string(level);
    fields.labels.push_back({"agglomerate " + number, gatherTable(*both->getVector(0), comm)});
    fields.labels.push_back({"modes " + number, gatherTable(*both->getVector(1), comm)});
  }
  for (const CoarseUnknown& unknown : options.basisFunctions) {
    fields.basisFunctions.push_back(
        {"basis " + std::to_string(unknown.level) + ":" + std::to_string(unknown.index),
         gatherTable(*multigrid.basisFunction(unknown), comm)});
  }
  return fields;
}

Trial tryMethod(const std::string& method, const LinearSystem& system, Options options,
                const Communicator& comm, std::ostream& out) {
  out << "Running:  " << method << '\n' << std::flush;
  options.method = method;
  Trial trial{method, {}, {}};
  trial.outcome.ranks = comm.size();
  trial.refusal = refusalOf(comm.raw(), [&] {
    const Multigrid multigrid =
        setUp(system, chooseParameters(options, comm), comm, out, trial.outcome);
    iterate(system, multigrid, options, comm, out, trial.outcome);
  });
  return trial;
}

}  // namespace

Outcome solve(const Options& options, const Communicator& comm, std::ostream& out,
              std::ostream& xml) {
  checkOutputs(options, comm);
  const Teuchos::ParameterList parameters = chooseParameters(options, comm);
  const auto [system, mesh, notes] = prepareInput(options, comm, out);

  Outcome outcome;
  outcome.ranks = comm.size();
  outcome.notes = notes;
  const MemoryWatch memory;
  const Multigrid multigrid =
      profiled(options, "rest of the set-up", outcome.setupPhases,
               [&, &system = system] { return setUp(system, parameters, comm, out, outcome); });
  printSetup(outcome, out);
  if (options.printsXml) printParameters(multigrid.parameters(), xml);
  Fields fields = inspect(multigrid, static_cast<int>(outcome.report.levels.size()), options, comm);
  const MultiVector solution = profiled(
      options, "Krylov method", outcome.solvePhases,
      [&, &system = system] { return iterate(system, multigrid, options, comm, out, outcome); });
  outcome.memory = memory.use(comm);
  printSolve(outcome, options, out);
  if (options.quality)
    fields.quality = reportQuality(multigrid.cycle(), system.elements, mesh, comm, out);

  if (!options.solutionFile.empty()) fields.solution = gatherSolution(system, solution, comm);
  if (system.isComplex) fields.solution = solutionsFromRealForm(fields.solution);
  writeOutputs(options, outcome, std::move(fields), mesh, comm);
  return outcome;
}

std::vector<Trial> compare(const Options& options, const Communicator& comm, std::ostream& out) {
  checkOutputs(options, comm);
  const LinearSystem system = prepareInput(options, comm, out).system;
  std::vector<Trial> trials;
  for (const std::string& method : options.comparedMethods) {
    trials.push_back(tryMethod(method, system, options, comm, out));
  }
  rank(trials);
  printRanking(trials, out);
  if (!trials.front().refusal.empty())
    throw InputError("no method applies: " + trials.front().refusal);
  comm.together([&] {
    if (comm.rank() == 0) writeRanking(trials, options);
  });
  return trials;
}

}  // namespace MueLuAMGe::Cli
