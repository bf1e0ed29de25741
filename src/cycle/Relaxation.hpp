#pragma once

#include <memory>

#include "cycle/SplitMatrix.hpp"

namespace MueLuAMGe {

/// A smoother for a scaled matrix. x has room for ghosts. All calls are collective.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  /// Improves x, which with `fromZero` need not be set.
  virtual void smooth(const ConstVector& b, const Vector& x, bool fromZero) const = 0;

  /// The adjoint of smooth(), which follows the coarse correction.
  virtual void smoothAfter(const ConstVector& b, const Vector& x) const { smooth(b, x, false); }

  /// From zero, as a symmetric operator.
  virtual void smoothSymmetrically(const ConstVector& b, const Vector& x) const {
    smooth(b, x, true);
  }

  /// b - A x for the x that smooth() has just left. Valid until the next call.
  virtual ConstVector residual(const ConstVector& b, const Vector& x) const = 0;

  /// The same smoother on the widened matrix; null if it has no such form.
  virtual std::unique_ptr<Relaxation> widened(std::shared_ptr<const SplitMatrix> /*wide*/) const {
    return nullptr;
  }

  /// The bytes of matrix that a cycle's two smoothings and its residual read.
  virtual std::size_t bytesPerCycle() const = 0;
};

/// Symmetric block Gauss-Seidel. Each sweep and the residual read one triangle only.
std::unique_ptr<Relaxation> makeGaussSeidel(std::shared_ptr<const SplitMatrix> matrix, int sweeps);

/// A Chebyshev polynomial of block Jacobi, whose rows are independent: for GPUs.
std::unique_ptr<Relaxation> makeChebyshev(const BlockSystem& system,
                                          std::shared_ptr<const SplitMatrix> matrix, int degree);

}  // namespace MueLuAMGe
