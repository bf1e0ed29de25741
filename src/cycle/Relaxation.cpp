#include "cycle/Relaxation.hpp"

#include "elements/level/LargestEigenvalue.hpp"
#include "elements/tuning/Tuning.hpp"

namespace MueLuAMGe {
namespace {

class GaussSeidel : public Relaxation {
 public:
  GaussSeidel(std::shared_ptr<const SplitMatrix> matrix, int sweeps)
      : matrix_(std::move(matrix)), sweeps_(sweeps), product_(matrix_->newVector()) {}

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    if (fromZero) {
      Kokkos::deep_copy(product_, 0.0);
      if (!matrix_->isSymmetric()) Kokkos::deep_copy(x, 0.0);  // skew diagonal blocks read it
    } else {
      matrix_->updateGhosts(x);
      matrix_->upper().multiply(1, x, 0, product_);
    }
    for (int sweep = 0; sweep < sweeps_; ++sweep) matrix_->sweepBothWays(b, product_, x);
  }

  ConstVector residual(const ConstVector& b, const Vector& x) const override {
    matrix_->lower().finishResidual(b, x, product_);
    return product_;
  }

  std::unique_ptr<Relaxation> widened(std::shared_ptr<const SplitMatrix> wide) const override {
    return std::make_unique<GaussSeidel>(std::move(wide), sweeps_);
  }

  std::size_t bytesPerCycle() const override { return (2 * sweeps_ + 1) * matrix_->bytes(); }

 private:
  std::shared_ptr<const SplitMatrix> matrix_;
  int sweeps_;
  Vector product_;
};

/// The polynomial of the fourth kind, which needs only an upper bound on the spectrum.
class Chebyshev : public Relaxation {
 public:
  Chebyshev(std::shared_ptr<const SplitMatrix> matrix, int degree, double bound)
      : matrix_(std::move(matrix)),
        degree_(degree),
        bound_(bound),
        residual_(matrix_->newVector()),
        step_(matrix_->newVector()) {}

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    const int size = matrix_->size();
    combine(1, b, 0, residual_, size);
    if (!fromZero) matrix_->multiply(-1, x, 1, residual_);
    for (int k = 1; k <= degree_; ++k) {
      if (k > 1) matrix_->multiply(-1, step_, 1, residual_);
      const double memory = k > 1 ? (2.0 * k - 3) / (2 * k + 1) : 0;
      combine((8.0 * k - 4) / (2 * k + 1) / bound_, residual_, memory, step_, size);
      combine(1, step_, fromZero && k == 1 ? 0 : 1, x, size);
    }
  }

  ConstVector residual(const ConstVector& /*b*/, const Vector& /*x*/) const override {
    matrix_->multiply(-1, step_, 1, residual_);
    return residual_;
  }

  std::unique_ptr<Relaxation> widened(std::shared_ptr<const SplitMatrix> wide) const override {
    return std::make_unique<Chebyshev>(std::move(wide), degree_, bound_);
  }

  std::size_t bytesPerCycle() const override { return 2 * (degree_ * matrix_->bytes()); }

 private:
  std::shared_ptr<const SplitMatrix> matrix_;
  int degree_;
  double bound_;
  Vector residual_;
  Vector step_;
};

}  // namespace

std::unique_ptr<Relaxation> makeGaussSeidel(std::shared_ptr<const SplitMatrix> matrix, int sweeps) {
  return std::make_unique<GaussSeidel>(std::move(matrix), sweeps);
}

std::unique_ptr<Relaxation> makeChebyshev(const BlockSystem& system,
                                          std::shared_ptr<const SplitMatrix> matrix, int degree) {
  using namespace Tuning::Smoothing;
  const double bound = kSafetyOfChebyshev * largestEigenvalue(system, kLanczosStepsForChebyshev);
  return std::make_unique<Chebyshev>(std::move(matrix), degree, bound);
}

}  // namespace MueLuAMGe
