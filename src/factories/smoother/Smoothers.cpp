#include "factories/smoother/Smoothers.hpp"

#include "kernels/Region.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

void publishSmoother(const MueLu::Factory& factory, Level& level,
                     const RCP<AnySmoother>& smoother) {
  for (const char* name : {"PreSmoother", "PostSmoother"}) {
    if (level.IsRequested(name, &factory)) level.Set(name, smoother, &factory);
  }
}

void CorrectingSmoother::Apply(XMultiVector& x, const XMultiVector& b, bool fromZero) const {
  auto residual = unwrap(b);
  if (!fromZero) {
    residual = MueLuAMGe::MultiVector(unwrap(b), Teuchos::Copy);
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

const BlockCycle::Stage& BlockSmoother::stage() const {
  if (recipe_) {
    const Region region("BlockSmootherFactory");
    stage_ = recipe_();
    recipe_ = nullptr;
  }
  return stage_;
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
  const auto scaledB = stage().matrix->newVector();
  const auto scaledX = stage_.matrix->newVector();
  stage_.scaling->enter(b, scaledB);
  stage_.relaxation->smoothSymmetrically(scaledB, scaledX);
  stage_.scaling->leave(scaledX, keep, x);
}

}  // namespace MueLuAMGe
