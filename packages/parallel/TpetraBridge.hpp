#pragma once

// Between Tpetra objects and the set-up's own.

#include "MueLuAMGe/Types.hpp"
#include "kernels/sparse/VectorProducts.hpp"
#include "parallel/NodeSpace.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

Communicator communicatorOf(const Map& map);

RowMap rowMapOf(const Teuchos::RCP<const Map>& map);

/// Maps on the communicator of `like`. Collective.
Teuchos::RCP<const Map> contiguousMap(int localRows, const Map& like);
Teuchos::RCP<const Map> mapWithIds(const std::vector<GlobalIndex>& ids, const Map& like);

SparseRows rowsOf(const CrsMatrix& matrix);

/// The same on the device, valid for as long as the matrix keeps its values.
RowsView deviceRowsOf(const CrsMatrix& matrix);

/// The local row that each column stands for, or -1.
Array<const int> rowsOfColumns(const CrsMatrix& matrix);

/// Writes the diagonal, several times as fast as Tpetra does.
void copyDiagonal(const CrsMatrix& matrix, const Vector& diagonal);

/// The matrix with the given owned rows. `rowOf` is as in toCompressedRows(), and the owned
/// unknowns of `columns` are the rows of `domain`. Collective.
Teuchos::RCP<CrsMatrix> toTpetra(const BlockMatrix& matrix, const std::vector<int>& rowOf,
                                 const Teuchos::RCP<const Map>& range, const NodeSpace& columns,
                                 const Teuchos::RCP<const Map>& domain);

/// With no entries. Collective.
Teuchos::RCP<CrsMatrix> emptyMatrixOn(const Teuchos::RCP<const Map>& map);

/// Vectors on a matrix's domain as its columns see them: themselves, or else `room`, which may be
/// empty. Collective.
const MultiVector& onColumnMap(const CrsMatrix& matrix, const MultiVector& vectors,
                               MultiVector& room);

/// A copy of the first column on the host, where patterns are made.
std::vector<double> entriesOf(const MultiVector& vectors);

/// The same for each column of a matrix, from a vector on its domain. Collective.
std::vector<double> entriesOnColumns(const CrsMatrix& matrix, const MultiVector& vectors);

/// Divides a column by a power of two near its largest entry, and returns that unit. This is exact,
/// and keeps the squares in a norm from overflowing or vanishing. Collective.
double divideByUnit(MultiVector& column);

/// Multiplies a solution by the unit of its load. Throws InputError if that overflows. Collective.
void restoreUnit(MultiVector& column, double unit);

/// One column of a multivector on the device. The handle keeps Tpetra's view of it open.
template <class T>
struct OpenColumn {
  Array<T> values;
  std::shared_ptr<const void> view;
};
OpenColumn<const double> readColumn(const MultiVector& vectors, std::size_t column);
OpenColumn<double> writeColumn(MultiVector& vectors, std::size_t column);

}  // namespace MueLuAMGe
