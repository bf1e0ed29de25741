#pragma once

#include "MueLuAMGe/Preconditioner.hpp"
#include "cycle/BlockCycle.hpp"
#include "factories/MueLuTypes.hpp"
#include "hierarchy/LevelCycle.hpp"
#include "hierarchy/Setup.hpp"

namespace MueLuAMGe {

/// A hierarchy as an operator. It runs the block cycle if every level has a block smoother and a
/// block prolongator, and otherwise MueLu's own cycle or, for a K-cycle, a LevelCycle.
class HierarchyOperator : public Preconditioner {
 public:
  /// `setup` made the hierarchy. Collective.
  HierarchyOperator(const RCP<XHierarchy>& hierarchy, std::shared_ptr<Setup> setup);

  /// The K-cycle on a hierarchy from elsewhere. It has no setup(). Collective.
  explicit HierarchyOperator(const RCP<XHierarchy>& hierarchy);

  const std::shared_ptr<Setup>& setup() const { return setup_; }
  bool isKCycle() const { return isKCycle_; }

  /// y = M⁻¹ x. As in MueLu's operator, the other arguments are ignored.
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override;

  /// Null if another cycle runs.
  const BlockCycle* blockCycle() const { return cycle_.get(); }

 private:
  std::shared_ptr<Setup> setup_;
  std::unique_ptr<BlockCycle> cycle_;
  std::unique_ptr<LevelCycle> levelCycle_;
  bool isKCycle_;
};

}  // namespace MueLuAMGe
