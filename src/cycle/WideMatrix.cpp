#include "cycle/WideMatrix.hpp"

#include "cycle/OpenColumns.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {

WideMatrix::WideMatrix(const CrsMatrix& matrix) : matrix_(matrix), rows_(deviceRowsOf(matrix)) {}

void WideMatrix::apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
                       Scalar beta) const {
  if (x.getNumVectors() > kWide || mode != Teuchos::NO_TRANS || alpha != 1 || beta != 0) {
    matrix_.apply(x, y, mode, alpha, beta);
    return;
  }
  if (x.getNumVectors() == 1) {
    multiplyRows(rows_, readColumn(onColumnMap(matrix_, x, imported_), 0).values,
                 writeColumn(y, 0).values);
    return;
  }
  if (y_.size() == 0) {
    x_ = uninitialized<double>("wide vector", kWide * localSize(*matrix_.getColMap()));
    y_ = uninitialized<double>("wide vector", kWide * localSize(*matrix_.getRowMap()));
  }
  const OpenColumns columns(onColumnMap(matrix_, x, imported_), y, 0, x.getNumVectors());
  interleave(columns.read, static_cast<int>(x_.size() / kWide), x_);
  multiplyWide(rows_, x_, y_);
  deinterleave(y_, static_cast<int>(y.getLocalLength()), columns.written);
}

}  // namespace MueLuAMGe
