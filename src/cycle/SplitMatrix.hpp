#pragma once

#include <memory>

#include "elements/level/BlockSystem.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {

/// A scaled matrix as I + L + U, in an order that all ranks agree on, so that their sweeps together
/// are one true Gauss-Seidel sweep: convergent without damping, on any number of ranks and threads.
///
/// Neighbouring ranks get different colours. A rank sweeps the nodes on its boundary after its
/// neighbours of lower colour and before those of higher; it fills the wait with interior nodes.
/// Vectors named x have room for ghosts. All calls are collective.
class SplitMatrix {
 public:
  SplitMatrix(const BlockSystem& system, Precision precision);

  /// The same matrix for wide vectors, whose sizes count all entries. Null if it is not symmetric,
  /// or on some rank too large.
  std::shared_ptr<const SplitMatrix> widened() const;

  int size() const { return size_; }
  bool isSymmetric() const { return isSymmetric_; }
  Precision precision() const { return precision_; }
  Vector newVector() const { return zeros<double>("level vector", sizeWithGhosts_); }
  std::size_t bytes() const { return lower_.bytes() + upper_.bytes(); }

  void updateGhosts(const Vector& x) const { halo_.update(x); }
  const SlicedEll& lower() const { return lower_; }
  const SlicedEll& upper() const { return upper_; }

  /// y = factor A x + keep y
  void multiply(double factor, const Vector& x, double keep, const Vector& y) const;

  /// A forward and a backward sweep. `product` is U x, before and after; ghosts end up current.
  void sweepBothWays(const ConstVector& b, const Vector& product, const Vector& x) const;

 private:
  void receiveFrom(const std::vector<int>& neighbours, const Vector& x) const;

  Communicator comm_;
  int size_;
  int sizeWithGhosts_;
  bool isSymmetric_;
  Precision precision_;
  Halo halo_;
  std::vector<int> earlier_;  ///< neighbours, as the halo numbers them
  std::vector<int> later_;
  Rounds rounds_;
  int boundaryBegin_ = 0;  ///< in rounds
  int boundaryEnd_ = 0;
  SlicedEll lower_;
  SlicedEll upper_;
};

}  // namespace MueLuAMGe
