#pragma once

#include "elements/level/BlockSystem.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Takes vectors between a level's rows and its scaled unknowns. It outlives the BlockSystem.
class Scaling {
 public:
  explicit Scaling(const BlockSystem& system)
      : Scaling(system.diagonal.inverse, system.numbering) {}
  /// With another lower triangle in the place of L⁻¹.
  Scaling(BlockMatrix inverse, const Numbering& numbering)
      : inverse_(std::move(inverse)),
        view_(inverse_),
        rowOf_(upload("row of unknown", numbering.rowOfUnknown)) {}
  Scaling(const Scaling&) = delete;
  Scaling& operator=(const Scaling&) = delete;

  int size() const { return static_cast<int>(rowOf_.size()); }

  /// scaled = L⁻¹ load
  void enter(const ConstVector& load, const Vector& scaled) const {
    gatherScaled(view_, rowOf_, load, scaled);
  }
  /// solution = L⁻ᵀ scaled + keep solution
  void leave(const ConstVector& scaled, double keep, const Vector& solution) const {
    scatterScaled(view_, rowOf_, scaled, keep, solution);
  }
  /// The same for wide vectors.
  void enterWide(const ConstVector& load, const Vector& scaled) const {
    gatherScaledWide(view_, rowOf_, load, scaled);
  }
  void leaveWide(const ConstVector& scaled, const Vector& solution) const {
    scatterScaledWide(view_, rowOf_, scaled, solution);
  }

 private:
  BlockMatrix inverse_;
  BlockView view_;
  Array<const int> rowOf_;
};

}  // namespace MueLuAMGe
