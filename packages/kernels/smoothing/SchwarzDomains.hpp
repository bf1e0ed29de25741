#pragma once

#include "kernels/smoothing/DomainLayout.hpp"
#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe {

/// The factored diagonal blocks of a scaled matrix on sets of nodes, which may overlap.
class SchwarzDomains {
 public:
  /// The domains stand in the order of their rounds. `symmetric` is factored, with magnitudes as in
  /// factorDiagonal(), and residuals are taken from `whole`.
  SchwarzDomains(const DomainLayout& layout, Rounds rounds, const BlockMatrix& symmetric,
                 const ConstVector& magnitudes, const BlockMatrix& whole, Precision precision);

  /// Solves A x = b on each domain of the rounds from `first` up to `last`, or down if that is
  /// lower; the higher of the two is left out.
  void sweep(int first, int last, const ConstVector& b, const Vector& x) const;

  std::size_t bytesOfSweep() const { return bytesOfSweep_; }

 private:
  template <class Value>
  void sweepIn(int round, bool back, const Array<Value>& factors, const ConstVector& b,
               const Vector& x) const;

  SlicedEll rows_;
  Rounds rounds_;
  int workPerRun_ = 0;
  Array<const int> firstSliceOf_;  ///< each node
  Array<const int> nodeStarts_;
  Array<const int> starts_;
  Array<const int> nodes_;
  Array<const int> stripStarts_;
  Array<const int> firstColumns_;
  Array<const Offset> factorStarts_;
  Array<float> singleFactors_;
  Array<double> fullFactors_;
  Vector work_;
  std::size_t bytesOfSweep_ = 0;
};

}  // namespace MueLuAMGe
