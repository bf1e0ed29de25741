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

  /// Each domain lists its nodes in ascending order. Magnitudes are as in factorDiagonal(). The
  /// domains stand in the order of their rounds.
  SchwarzDomains(const BlockMatrix& matrix, const ConstVector& magnitudes, Rows rows,
                 const Graph& domains, Rounds rounds);

  /// Solves A x = b on each domain of the rounds from `first` up to `last`, or down if that is
  /// lower; the higher of the two is left out.
  void sweep(int first, int last, const ConstVector& b, const Vector& x) const;

  std::size_t bytesOfSweep() const { return bytesOfSweep_; }

 private:
  template <class Value>
  void sweepIn(int round, bool back, const ConstVector& b, const Vector& x) const;

  Rows rows_;
  Rounds rounds_;
  int workPerRun_ = 0;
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
