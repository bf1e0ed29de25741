#include "cli/Solve.hpp"

#include "MueLuAMGe/Error.hpp"
#include "cli/Automatic.hpp"
#include "cli/Diagnosis.hpp"
#include "cli/Krylov.hpp"
#include "cli/Output.hpp"
#include "cli/PreparedInput.hpp"
#include "cli/Progress.hpp"
#include "cli/Setup.hpp"
#include "io/RealForm.hpp"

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

MultiVector iterate(const LinearSystem& system, const Multigrid& multigrid, Options options,
                    const Communicator& comm, std::ostream& out, Outcome& outcome) {
  if (Strategy* strategy = multigrid.strategy())
    return solveByStrategy(system, *strategy, options, comm, out, outcome);
  const Operator& cycle = multigrid.cycle();
  outcome.krylov = options.krylov = krylovFor(cycle, options);
  Progress progress("solving", comm, out);
  const CrsMatrix& matrix = *system.matrix;
  const Pass pass = krylovPass(options.krylov, matrix, cycle, [&] { progress.countCycle(); });
  MultiVector solution(matrix.getRowMap(), system.rhs->getNumVectors());
  Vector x(matrix.getRowMap());
  for (std::size_t j = 0; j < solution.getNumVectors(); ++j) {
    const Vector b(*system.rhs->getVector(j), Teuchos::Copy);
    const Convergence result = solveToTolerance(matrix, b, x, pass, options.stop);
    outcome.columns.push_back(result);
    solution.getVectorNonConst(j)->assign(x);
    outcome.solveSeconds = progress.seconds();
    if (!result.converged && outcome.failure.empty()) {
      outcome.failure = explainFailure(matrix, cycle, b, x, result, options);
    }
  }
  if (options.krylov == Krylov::kNone) outcome.convergenceFactor = convergenceFactor(matrix, cycle);
  return solution;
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
  try {
    const Multigrid multigrid =
        setUp(system, chooseParameters(options, comm), comm, out, trial.outcome);
    iterate(system, multigrid, options, comm, out, trial.outcome);
  } catch (const InputError& error) {
    trial.refusal = error.what();
  }
  return trial;
}

}  // namespace

Outcome solve(const Options& options, const Communicator& comm, std::ostream& out) {
  checkOutputs(options, comm);
  const Teuchos::ParameterList parameters = chooseParameters(options, comm);
  const auto [system, mesh] = prepareInput(options, comm, out);

  Outcome outcome;
  outcome.ranks = comm.size();
  const MemoryWatch memory;
  const Multigrid multigrid = setUp(system, parameters, comm, out, outcome);
  printSetup(outcome, out);
  Fields fields = inspect(multigrid, static_cast<int>(outcome.report.levels.size()), options, comm);
  const MultiVector solution = iterate(system, multigrid, options, comm, out, outcome);
  outcome.memory = memory.use(comm);
  printSolve(outcome, options, out);
  if (options.quality)
    fields.quality = reportQuality(multigrid.cycle(), system.elements, mesh, comm, out);

  if (!options.solutionFile.empty()) fields.solution = gatherTable(solution, comm);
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
