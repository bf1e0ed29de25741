#include "solve/WideMatrix.hpp"

#include "cycle/OpenColumns.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {

WideMatrix::WideMatrix(const CrsMatrix& matrix)
    : matrix_(matrix),
      rows_(deviceRowsOf(matrix)),
      x_(uninitialized<double>("wide vector", kWide * localSize(*matrix.getColMap()))),
      y_(uninitialized<double>("wide vector", kWide * localSize(*matrix.getRowMap()))) {}

void WideMatrix::apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
                       Scalar beta) const {
  if (x.getNumVectors() > kWide || mode != Teuchos::NO_TRANS || alpha != 1 || beta != 0) {
    matrix_.apply(x, y, mode, alpha, beta);
    return;
  }
  const OpenColumns columns(onColumnMap(matrix_, x, imported_), y, 0, x.getNumVectors());
  interleave(columns.read, static_cast<int>(x_.size() / kWide), x_);
  multiplyWide(rows_, x_, y_);
  deinterleave(y_, static_cast<int>(y.getLocalLength()), columns.written);
}

}  // namespace MueLuAMGe
