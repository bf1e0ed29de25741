#include "solve/WideMatrix.hpp"

#include "cycle/OpenColumns.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "elements/parallel/TrilinosVersions.hpp"
#include "kernels/sparse/VectorProducts.hpp"

namespace MueLuAMGe {

WideMatrix::WideMatrix(const CrsMatrix& matrix)
    : matrix_(matrix),
      x_(uninitialized<double>("wide vector", kWide * localSize(*matrix.getColMap()))),
      y_(uninitialized<double>("wide vector", kWide * localSize(*matrix.getRowMap()))) {
  const auto starts = matrix.getLocalMatrixDevice().graph.row_map;
  starts_ = uninitialized<std::size_t>("row starts", starts.size());
  Kokkos::deep_copy(starts_, starts);
}

void WideMatrix::apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
                       Scalar beta) const {
  if (x.getNumVectors() > kWide || mode != Teuchos::NO_TRANS || alpha != 1 || beta != 0) {
    matrix_.apply(x, y, mode, alpha, beta);
    return;
  }
  const OpenColumns columns(onColumnMap(matrix_, x, imported_), y, 0, x.getNumVectors());
  const auto local = matrix_.getLocalMatrixDevice();
  interleave(columns.read, static_cast<int>(x_.size() / kWide), x_);
  multiplyWide(starts_, Array<const int>(local.graph.entries.data(), local.values.size()),
               ConstVector(local.values.data(), local.values.size()), x_, y_);
  deinterleave(y_, static_cast<int>(y.getLocalLength()), columns.written);
}

}  // namespace MueLuAMGe
