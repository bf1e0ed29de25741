#pragma once

#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// The factored diagonal blocks of a scaled matrix on sets of nodes, which may overlap.
class SchwarzDomains {
 public:
  /// Each domain lists its nodes in ascending order. Magnitudes are as in factorDiagonal().
  SchwarzDomains(BlockMatrix matrix, const ConstVector& magnitudes, const Graph& domains);
  SchwarzDomains(const SchwarzDomains&) = delete;
  SchwarzDomains& operator=(const SchwarzDomains&) = delete;

  int size() const { return static_cast<int>(starts_.size()) - 1; }

  /// Solves A x = b on each domain in turn, from `first` up to `last`, or down if that is lower;
  /// the higher of the two is left out. It uses one thread.
  void sweep(int first, int last, const ConstVector& b, const Vector& x) const;

  /// r = b - A x
  void residual(const ConstVector& b, const ConstVector& x, const Vector& r) const;

  std::size_t bytesOfSweep() const { return bytesOfSweep_; }
  std::size_t bytesOfResidual() const { return matrix_.nonzeros() * sizeof(double); }

 private:
  BlockMatrix matrix_;
  BlockView view_;
  Array<const int> starts_;
  Array<const int> nodes_;
  Array<const Offset> factorStarts_;
  Array<float> factors_;
  Vector work_;
  std::size_t bytesOfSweep_ = 0;
};

}  // namespace MueLuAMGe
