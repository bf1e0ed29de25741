#pragma once

#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe {

/// The factored diagonal blocks of a scaled matrix on sets of nodes, which may overlap.
class SchwarzDomains {
 public:
  /// The same matrix as I + L + U, from which residuals are taken.
  struct Rows {
    SlicedEll lower;
    SlicedEll upper;
    Array<const int> firstSliceOf;  ///< each node
  };

  /// Each domain lists its nodes in ascending order. Magnitudes are as in factorDiagonal(). A sweep
  /// shares its domains among `workers` threads.
  SchwarzDomains(const BlockMatrix& matrix, const ConstVector& magnitudes, Rows rows,
                 const Graph& domains, int workers);

  /// Solves A x = b on each domain from `first` up to `last`, or down if that is lower; the higher
  /// of the two is left out. With several workers, no two of these may be coupled.
  void sweep(int first, int last, const ConstVector& b, const Vector& x) const;

  std::size_t bytesOfSweep() const { return bytesOfSweep_; }

 private:
  template <class Value>
  void sweepIn(int first, int last, const ConstVector& b, const Vector& x) const;

  Rows rows_;
  int workers_;
  Array<const int> nodeStarts_;
  Array<const int> starts_;
  Array<const int> nodes_;
  Array<const Offset> factorStarts_;
  Array<float> factors_;
  Vector residual_;
  Vector work_;
  std::size_t bytesOfSweep_ = 0;
};

}  // namespace MueLuAMGe
