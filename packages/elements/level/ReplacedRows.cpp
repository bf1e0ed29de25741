#include "elements/level/ReplacedRows.hpp"

#include <Tpetra_RowMatrixTransposer.hpp>

#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

struct EntriesByRow {
  std::vector<std::size_t> lengths;
  std::vector<GlobalOrdinal> columns;
  std::vector<double> values;
};

/// C D⁻¹, and the identity on the replaced rows.
EntriesByRow keptColumns(const SparseRows& matrix, const std::vector<double>& inverseOfColumn) {
  EntriesByRow kept{std::vector<std::size_t>(matrix.rows.size(), 0), {}, {}};
  for (int row = 0; row < matrix.rows.size(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const int column = matrix.columns[k];
      if (inverseOfColumn[column] == 0 || matrix.values[k] == 0) continue;
      const GlobalIndex id = matrix.columnIds[column];
      ++kept.lengths[row];
      kept.columns.push_back(static_cast<GlobalOrdinal>(id));
      kept.values.push_back(
          id == matrix.rows.ids[row] ? 1 : matrix.values[k] * inverseOfColumn[column]);
    }
  }
  return kept;
}

}  // namespace

std::unique_ptr<ReplacedRows> ReplacedRows::find(const CrsMatrix& matrix) {
  const SparseRows rows = rowsOf(matrix);
  const Communicator& comm = rows.rows.comm;
  std::vector<double> inverseOfRow(rows.rows.size());
  hostFor("find replaced rows", rows.rows.size(), rows.rows.size(), [&](int row) {
    double diagonal = 0;
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
      if (rows.values[k] == 0) continue;
      if (rows.columnIds[rows.columns[k]] != rows.rows.ids[row]) return;
      diagonal = rows.values[k];
    }
    if (diagonal != 0) inverseOfRow[row] = 1 / diagonal;
  });
  const std::size_t replaced =
      inverseOfRow.size() - std::count(inverseOfRow.begin(), inverseOfRow.end(), 0.0);
  if (!comm.any(replaced > 0)) return nullptr;

  const Teuchos::RCP<const Map> map = matrix.getRowMap();
  const auto inverse = Teuchos::rcp(new MultiVector(map, 1));
  Kokkos::deep_copy(writeColumn(*inverse, 0).values, borrow(inverseOfRow));
  const EntriesByRow kept = keptColumns(rows, entriesOnColumns(matrix, *inverse));
  if (!comm.any(kept.values.size() > replaced)) return nullptr;

  const auto columns = Teuchos::rcp(new CrsMatrix(map, Teuchos::arrayViewFromVector(kept.lengths)));
  std::size_t first = 0;
  for (int row = 0; row < rows.rows.size(); first += kept.lengths[row++]) {
    if (kept.lengths[row] == 0) continue;
    columns->insertGlobalValues(map->getGlobalElement(row), static_cast<int>(kept.lengths[row]),
                                &kept.values[first], &kept.columns[first]);
  }
  columns->fillComplete(map, map);
  return std::make_unique<ReplacedRows>(columns, inverse);
}

void ReplacedRows::apply(const Cycle& cycle, const MultiVector& x, MultiVector& y,
                         bool transposed) const {
  if (work_.is_null() || work_->getNumVectors() != x.getNumVectors())
    work_ = Teuchos::rcp(new MultiVector(x.getMap(), x.getNumVectors()));
  if (transposed) {
    // Tpetra's own transposed product sums atomically, and so would not repeat exactly.
    using Transposer = Tpetra::RowMatrixTransposer<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
    if (transposedColumns_.is_null()) transposedColumns_ = Transposer(columns_).createTranspose();
    cycle(x, *work_);
    y.assign(*work_);
    transposedColumns_->apply(*work_, y, Teuchos::NO_TRANS, -1, 1);
  } else {
    work_->assign(x);
    columns_->apply(x, *work_, Teuchos::NO_TRANS, -1, 1);
    cycle(*work_, y);
  }
  y.elementWiseMultiply(1, *inverse_->getVector(0), x, 1);
}

}  // namespace MueLuAMGe
