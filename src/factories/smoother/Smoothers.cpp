#include "factories/smoother/Smoothers.hpp"

#include "kernels/Region.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

void CorrectingSmoother::Apply(XMultiVector& x, const XMultiVector& b, bool fromZero) const {
  auto residual = unwrap(b);
  if (!fromZero) {
    residual = MueLuAMGe::MultiVector(unwrap(b), Teuchos::Copy);
    multiply(x, *wrap(Teuchos::rcpFromRef(residual)), -1, 1);
  }
  for (std::size_t column = 0; column < x.getNumVectors(); ++column) {
    correct(readColumn(residual, column).values, fromZero ? 0 : 1,
            writeColumn(unwrap(x), column).values);
  }
}

std::size_t CorrectingSmoother::getNodeSmootherComplexity() const {
  return unwrap(matrix_)->getLocalMatrixDevice().nnz();
}

const SmoothingStage& BlockSmoother::stage() const {
  if (recipe_->make) {
    const Region region("BlockSmootherFactory");
    recipe_->made = recipe_->make();
    recipe_->make = nullptr;
  }
  return recipe_->made;
}

void BlockSmoother::multiply(const XMultiVector& x, XMultiVector& y, Scalar alpha,
                             Scalar beta) const {
  const std::shared_ptr<const Scaling>& factor = recipe_->unscaling;
  if (factor == nullptr) {
    CorrectingSmoother::multiply(x, y, alpha, beta);
    return;
  }
  const SplitMatrix& matrix = *stage().matrix;
  const auto scaled = matrix.newVector();
  const auto image = matrix.newVector();
  for (std::size_t column = 0; column < x.getNumVectors(); ++column) {
    factor->leave(readColumn(unwrap(x), column).values, 0, scaled);
    matrix.multiply(1, scaled, 0, image);
    factor->enter(image, scaled);
    combine(alpha, scaled, beta, writeColumn(unwrap(y), column).values, matrix.size());
  }
}

void finishSmoothers(Level& level) {
  for (const char* name : {"PreSmoother", "PostSmoother"}) {
    if (const auto* ours = dynamic_cast<const BlockSmoother*>(smootherOf(level, name).get()))
      ours->stage();
  }
}

void finishFinerSmoothers(Level& coarse, const XMatrix& coarseMatrix) {
  if (coarse.GetLevelID() == 0) return;
  Level& fine = *coarse.GetPreviousLevel();
  const auto comm = fine.GetComm();
  if (!comm.is_null() && comm->getSize() == coarseMatrix.getRowMap()->getComm()->getSize())
    finishSmoothers(fine);
}

void BlockSmoother::correct(const ConstVector& b, double keep, const Array<double>& x) const {
  const auto& [scaling, matrix, relaxation] = stage();
  const auto scaledB = matrix->newVector();
  const auto scaledX = matrix->newVector();
  scaling->enter(b, scaledB);
  if (side_ == Side::before) relaxation->smooth(scaledB, scaledX, true);
  if (side_ == Side::after) relaxation->smoothAfter(scaledB, scaledX);
  if (side_ == Side::alone) relaxation->smoothSymmetrically(scaledB, scaledX);
  scaling->leave(scaledX, keep, x);
}

}  // namespace MueLuAMGe
