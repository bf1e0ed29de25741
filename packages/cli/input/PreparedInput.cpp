#include "cli/input/PreparedInput.hpp"

#include "cli/process/Progress.hpp"
#include "cli/report/Outcome.hpp"

namespace MueLuAMGe::Cli {

PreparedInput prepareInput(const Options& options, const Communicator& comm, std::ostream& out) {
  const Progress progress("reading and assembling", comm, out);
  Input input = loadInput(options, comm);
  LinearSystem system = assemble(std::move(input.problem), comm.raw());
  if (options.withoutElements) system.elements = {};
  const auto elements = std::llround(comm.sum(static_cast<double>(system.elements.size())));
  const double seconds = progress.seconds();
  out << "Input:    " << brief(seconds) << " s, " << options.input << ", "
      << system.matrix->getGlobalNumRows()
      << (system.isComplex ? " unknowns in real form, " : " unknowns, ") << elements
      << " elements, " << comm.size() << (comm.size() == 1 ? " rank\n" : " ranks\n");
  for (const std::string& note : input.notes) out << "Note:     " << note << '\n';
  out << std::flush;
  return {std::move(system), std::move(input.mesh), std::move(input.notes)};
}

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

// Rank 0 has read the input, and so knows all constraints.
DenseTable gatherSolution(const LinearSystem& system, const MultiVector& solution,
                          const Communicator& comm) {
  DenseTable table = gatherTable(solution, comm);
  if (comm.rank() != 0) return table;
  for (const auto& [unknown, terms] : system.constraints) {
    for (std::size_t j = 0; j < table.columns; ++j) {
      double value = 0;
      for (const Elements::Term& term : terms)
        value += term.weight * table.values[term.unknown * table.columns + j];
      table.values[unknown * table.columns + j] = value;
    }
  }
  return table;
}

}  // namespace MueLuAMGe::Cli
