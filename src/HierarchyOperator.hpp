#pragma once

#include "MueLuAMGe/Preconditioner.hpp"
#include "Setup.hpp"
#include "cycle/BlockCycle.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// A hierarchy as an operator. It runs the block cycle if every level has a block smoother and a
/// block prolongator, and MueLu's own cycle otherwise.
class HierarchyOperator : public Preconditioner {
 public:
  /// `setup` made the hierarchy. Collective.
  HierarchyOperator(const RCP<XHierarchy>& hierarchy, std::shared_ptr<Setup> setup);

  const std::shared_ptr<Setup>& setup() const { return setup_; }

  /// y = M⁻¹ x. As in MueLu's operator, the other arguments are ignored.
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override;

  /// Null if MueLu's cycle runs.
  const BlockCycle* blockCycle() const { return cycle_.get(); }

 private:
  std::shared_ptr<Setup> setup_;
  std::unique_ptr<BlockCycle> cycle_;
};

}  // namespace MueLuAMGe
