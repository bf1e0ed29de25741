#include "cli/Solve.hpp"

#include "cli/Diagnosis.hpp"
#include "cli/Input.hpp"
#include "cli/Krylov.hpp"
#include "cli/Output.hpp"
#include "cli/Progress.hpp"
#include "cli/Setup.hpp"

namespace MueLuAMGe::Cli {
namespace {

LinearSystem prepareSystem(const Options& options, const Communicator& comm, std::ostream& out) {
  const Progress progress("reading and assembling", comm, out);
  LinearSystem system = assemble(loadProblem(options, comm), comm.raw());
  const auto elements = std::llround(comm.sum(static_cast<double>(system.elements.size())));
  const double seconds = progress.seconds();
  out << "Input:    " << brief(seconds) << " s, " << options.input << ", "
      << system.matrix->getGlobalNumRows() << " unknowns, " << elements << " elements, "
      << comm.size() << (comm.size() == 1 ? " rank\n" : " ranks\n") << std::flush;
  return system;
}

Multigrid setUp(const LinearSystem& system, const Teuchos::ParameterList& parameters,
                const Communicator& comm, std::ostream& out, Outcome& outcome) {
  const Progress progress("setting up", comm, out);
  Multigrid multigrid(system, parameters);
  outcome.setupSeconds = progress.seconds();
  outcome.report = multigrid.report();
  return multigrid;
}

MultiVector iterate(const LinearSystem& system, const Operator& cycle, const Options& options,
                    const Communicator& comm, std::ostream& out, Outcome& outcome) {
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

/// The whole of a multivector in the order of its global ids on rank 0; elsewhere no rows.
DenseTable gatherTable(const MultiVector& vectors, const Communicator& comm) {
  const Tpetra::global_size_t rows = vectors.getGlobalLength();
  DenseTable table{comm.rank() == 0 ? rows : 0, vectors.getNumVectors(), {}};
  const auto target = Teuchos::rcp(new Map(rows, table.rows, 0, vectors.getMap()->getComm()));
  MultiVector whole(target, table.columns);
  whole.doExport(vectors, Tpetra::Export<>(vectors.getMap(), target), Tpetra::INSERT);
  const auto view = whole.getLocalViewHost(Tpetra::Access::ReadOnly);
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t j = 0; j < table.columns; ++j) table.values.push_back(view(row, j));
  }
  return table;
}

}  // namespace

Outcome solve(const Options& options, const Communicator& comm, std::ostream& out) {
  checkOutputs(options, comm);
  const Teuchos::ParameterList parameters = chooseParameters(options, comm);
  const LinearSystem system = prepareSystem(options, comm, out);
  requireSymmetryFor(options.krylov, *system.matrix);

  Outcome outcome;
  outcome.ranks = comm.size();
  const MemoryWatch memory;
  const Multigrid multigrid = setUp(system, parameters, comm, out, outcome);
  printSetup(outcome, out);
  const MultiVector solution = iterate(system, multigrid.cycle(), options, comm, out, outcome);
  outcome.memory = memory.use(comm);
  printSolve(outcome, options, out);

  const bool wanted = !options.solutionFile.empty();
  writeOutputs(options, outcome, wanted ? gatherTable(solution, comm) : DenseTable(), comm);
  return outcome;
}

}  // namespace MueLuAMGe::Cli
