#pragma once

#include <memory>

#include "elements/spaces/prolongators/Prolongator.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {

/// Restriction and prolongation between a level's scaled unknowns and the rows of the next. One
/// stored matrix serves both. Coarse vectors have room for ghosts. All calls are collective.
class Transfer {
 public:
  Transfer(const Prolongator& p, Precision precision)
      : restriction_(p.restriction, precision), halo_(p.coarse), coarseSize_(p.coarse.unknowns()) {}

  /// The same for wide vectors.
  std::shared_ptr<const Transfer> widened() const {
    const auto wide = std::make_shared<Transfer>(*this);
    wide->restriction_.widen();
    wide->halo_.widen();
    wide->coarseSize_ = checkedIndex(Offset{coarseSize_} * kWide);
    return wide;
  }

  Vector newCoarseVector() const { return zeros<double>("coarse vector", coarseSize_); }
  std::size_t bytes() const { return restriction_.bytes(); }

  void restrictTo(const ConstVector& fine, const Vector& coarse) const {
    restriction_.multiply(1, fine, 0, coarse);
    halo_.accumulate(coarse);
  }

  void addProlonged(const Vector& coarse, const Vector& fine) const {
    halo_.update(coarse);
    restriction_.addTransposed(coarse, fine);
  }

 private:
  TwoWayEll restriction_;
  Halo halo_;
  int coarseSize_;
};

}  // namespace MueLuAMGe
