#pragma once

// The heart of the K-cycle of Notay and Vassilevski, "Recursive Krylov-based multigrid cycles",
// 2008: a coarse level is solved by two steps of flexible CG, with its own cycle as preconditioner.

#include <functional>

#include "kernels/sparse/Vectors.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe {

class KrylovSteps {
 public:
  /// Sets `step` to one cycle on `load`, and `image` to A times that.
  using OneCycle =
      std::function<void(const ConstVector& load, const Vector& step, const Vector& image)>;

  /// For `size` rows on this rank. The cycle gets steps of `length` entries, for its ghosts.
  KrylovSteps(const Communicator& comm, int size, std::size_t length);

  /// The x with the least error in energy among the combinations of two cycles. Collective.
  void solve(const ConstVector& b, const Vector& x, const OneCycle& cycle) const;

 private:
  Communicator comm_;
  int size_;
  Vector image_;
  Vector residual_;
  Vector second_;
};

}  // namespace MueLuAMGe
