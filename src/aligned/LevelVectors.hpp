#pragma once

// Copies of a level's vectors on the host, where patterns are made.

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// The name under which the finest level holds the user's aggregate of each row.
constexpr const char* kAggregateLabels = "AggregateLabels";

/// The first column.
inline std::vector<double> entriesOf(const MultiVector& vectors) {
  const auto view = vectors.getLocalViewHost(Tpetra::Access::ReadOnly);
  return {view.data(), view.data() + view.extent(0)};
}

/// The same for each column of a matrix, from a vector on its domain. Collective.
inline std::vector<double> entriesOnColumns(const CrsMatrix& matrix, const MultiVector& vectors) {
  const auto importer = matrix.getGraph()->getImporter();
  if (importer.is_null()) return entriesOf(vectors);
  MultiVector columns(matrix.getColMap(), vectors.getNumVectors());
  columns.doImport(vectors, *importer, Tpetra::INSERT);
  return entriesOf(columns);
}

}  // namespace MueLuAMGe
