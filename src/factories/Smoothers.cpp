#include "factories/Smoothers.hpp"

#include "elements/TpetraBridge.hpp"

namespace MueLuAMGe {

void CorrectingSmoother::Apply(XMultiVector& x, const XMultiVector& b, bool fromZero) const {
  MultiVector residual = unwrap(b);
  if (!fromZero) {
    residual = MultiVector(unwrap(b), Teuchos::Copy);
    unwrap(matrix_)->apply(unwrap(x), residual, Teuchos::NO_TRANS, -1, 1);
  }
  for (std::size_t column = 0; column < x.getNumVectors(); ++column) {
    correct(readColumn(residual, column).values, fromZero ? 0 : 1,
            writeColumn(unwrap(x), column).values);
  }
}

std::size_t CorrectingSmoother::getNodeSmootherComplexity() const {
  return unwrap(matrix_)->getLocalMatrixDevice().nnz();
}

void BlockSmoother::correct(const ConstVector& b, double keep, const Vector& x) const {
  const Vector scaledB = stage_.matrix->newVector();
  const Vector scaledX = stage_.matrix->newVector();
  stage_.scaling->enter(b, scaledB);
  stage_.relaxation->smooth(scaledB, scaledX, true);
  stage_.scaling->leave(scaledX, keep, x);
}

}  // namespace MueLuAMGe
