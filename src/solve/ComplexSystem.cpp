#include "MueLuAMGe/Complex.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

using ComplexRow = std::map<GlobalIndex, std::complex<double>>;

void addPartOfRow(const SparseRows& part, int row, std::complex<double> unit, ComplexRow& entries) {
  for (std::size_t k = part.starts[row]; k < part.starts[row + 1]; ++k)
    entries[part.columnIds[part.columns[k]]] += unit * part.values[k];
}

}  // namespace

Teuchos::RCP<CrsMatrix> realForm(const CrsMatrix& real, const CrsMatrix& imaginary) {
  if (!real.isFillComplete() || !imaginary.isFillComplete())
    throw InputError("a part of the matrix is still being filled; call fillComplete() first");
  if (!real.getRowMap()->isSameAs(*imaginary.getRowMap()))
    throw InputError("the real and the imaginary part have different row maps; give them one");
  const SparseRows realRows = rowsOf(real);
  const SparseRows imaginaryRows = rowsOf(imaginary);
  std::vector<GlobalIndex> ids;
  Teuchos::Array<std::size_t> room;
  for (int row = 0; row < realRows.rows.size(); ++row) {
    ids.insert(ids.end(), {2 * realRows.rows.ids[row], 2 * realRows.rows.ids[row] + 1});
    room.insert(room.end(), 2,
                2 * (real.getNumEntriesInLocalRow(row) + imaginary.getNumEntriesInLocalRow(row)));
  }
  const Teuchos::Array<GlobalOrdinal> ordinals(ids.begin(), ids.end());
  const auto map = Teuchos::rcp(new Map(2 * real.getGlobalNumRows(), ordinals(),
                                        2 * real.getRowMap()->getIndexBase(), real.getComm()));
  auto form = Teuchos::rcp(new CrsMatrix(map, room().getConst()));
  for (int row = 0; row < realRows.rows.size(); ++row) {
    ComplexRow entries;
    addPartOfRow(realRows, row, 1, entries);
    addPartOfRow(imaginaryRows, row, {0, 1}, entries);
    std::vector<GlobalOrdinal> columns;
    std::vector<double> upper;
    std::vector<double> lower;
    for (const auto& [id, value] : entries) {
      columns.insert(columns.end(), {GlobalOrdinal(2 * id), GlobalOrdinal(2 * id + 1)});
      upper.insert(upper.end(), {value.real(), value.imag()});
      lower.insert(lower.end(), {value.imag(), -value.real()});
    }
    const auto count = static_cast<LocalOrdinal>(columns.size());
    form->insertGlobalValues(ordinals[2 * row], count, upper.data(), columns.data());
    form->insertGlobalValues(ordinals[2 * row + 1], count, lower.data(), columns.data());
  }
  form->fillComplete();
  return form;
}

MultiVector realFormOfLoad(const CrsMatrix& form, const std::vector<std::complex<double>>& load) {
  const std::size_t rows = localSize(*form.getRowMap());
  communicatorOf(*form.getRowMap())
      .throwIfAny(2 * load.size() == rows
                      ? ""
                      : "the load has " + std::to_string(load.size()) + " entries for " +
                            std::to_string(rows / 2) + " complex rows; give one for each");
  MultiVector vector(form.getRowMap(), 1);
  const auto view = vector.getLocalViewHost(Tpetra::Access::OverwriteAll);
  for (std::size_t i = 0; i < load.size(); ++i) {
    view(2 * i, 0) = load[i].real();
    view(2 * i + 1, 0) = load[i].imag();
  }
  return vector;
}

std::vector<std::complex<double>> complexSolution(const MultiVector& solution, std::size_t column) {
  if (column >= solution.getNumVectors())
    throw InputError("the solution has no column " + std::to_string(column) + "; count from 0");
  const std::vector<double> parts = download(readColumn(solution, column).values);
  std::vector<std::complex<double>> values;
  for (std::size_t i = 0; i + 1 < parts.size(); i += 2)
    values.emplace_back(parts[i], -parts[i + 1]);
  return values;
}

}  // namespace MueLuAMGe
