#pragma once

#include <optional>

#include "elements/direct/SparseLdl.hpp"
#include "elements/level/Scaling.hpp"

namespace MueLuAMGe {

/// Solves a symmetric system, singular ones too, by a sparse factorization on rank 0. All calls are
/// collective.
class PivotingSolver {
 public:
  /// Throws InputError if the factor would take more memory.
  PivotingSolver(const BlockSystem& system, Precision precision, int megabytes);

  /// x = A⁻¹ b + keep x, on this rank's rows.
  void solve(const ConstVector& b, double keep, const Vector& x) const;

  /// The same on every rank.
  int nullPivots() const { return nullPivots_; }

  /// Adds factor × amounts to the diagonal of the scaled matrix, and factors it anew.
  void shiftDiagonal(double factor, const ConstVector& amounts);
  /// Frees the matrix, after which it cannot be shifted.
  void settle();

 private:
  void gatherOwn() const;
  void factorMatrix();

  Communicator comm_;
  Scaling scaling_;
  std::vector<int> counts_;  ///< the rows of each rank
  std::vector<int> starts_;
  Precision precision_;
  HostBlocks matrix_;  ///< on rank 0, as are the next two
  FrontTree tree_;
  std::optional<SparseLdl> factors_;
  int nullPivots_ = 0;
  Vector own_;
  HostArray<double> ownOnHost_;
  mutable std::vector<double> all_;
};

}  // namespace MueLuAMGe
