#pragma once

#include "elements/level/BlockSystem.hpp"
#include "kernels/sparse/Vectors.hpp"
#include "parallel/MpiBuffer.hpp"

namespace MueLuAMGe {

/// Solves a small semidefinite system on every rank at once, by dense Cholesky. Null vectors are
/// left out, so a floating body with a balanced load gets a solution. All calls are collective.
class DenseSolver {
 public:
  /// The diagonal is raised by `shift` times the magnitudes.
  explicit DenseSolver(const BlockSystem& system, double shift = 0);
  DenseSolver(const DenseSolver&) = delete;
  DenseSolver& operator=(const DenseSolver&) = delete;

  /// x = A⁻¹ b + keep x, on this rank's rows.
  void solve(const ConstVector& b, double keep, const Vector& x) const;

  /// Of the whole matrix, on every rank.
  int nullPivots() const { return nullPivots_; }

  std::size_t bytes() const { return inverse_.size() * sizeof(double); }

 private:
  Communicator comm_;
  Array<const int> rowOf_;   ///< each unknown
  std::vector<int> counts_;  ///< the rows of each rank
  std::vector<int> starts_;
  int nullPivots_ = 0;
  Vector inverse_;  ///< of the Cholesky factor, column by column
  MpiBuffer all_;
  Vector halfway_;
};

}  // namespace MueLuAMGe
