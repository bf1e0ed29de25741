#pragma once

#include "MueLuAMGe/Preconditioner.hpp"
#include "cycle/BlockCycle.hpp"
#include "cycle/NullHint.hpp"
#include "elements/level/ReplacedRows.hpp"
#include "factories/MueLuTypes.hpp"
#include "hierarchy/LevelCycle.hpp"
#include "hierarchy/Setup.hpp"

namespace MueLuAMGe {

/// A hierarchy as an operator. It runs the block cycle if every level has a block smoother and a
/// block prolongator, and otherwise MueLu's own cycle or, for a K-cycle, a LevelCycle.
class HierarchyOperator : public Preconditioner, public KnowsNullSpace {
 public:
  /// `setup` made the hierarchy. If it is null, this is the K-cycle on one from elsewhere.
  /// Collective.
  HierarchyOperator(const RCP<XHierarchy>& hierarchy, std::shared_ptr<Setup> setup);

  const std::shared_ptr<Setup>& setup() const { return setup_; }
  bool isKCycle() const { return isKCycle_; }

  /// y = alpha M⁻¹ x + beta y. Only a symmetric M can be transposed.
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override;

  /// Whether it reads its matrices once for up to kWide columns. Collective.
  bool takesColumnsTogether() const;

  /// Whether it was set up for a matrix that need not be definite. Collective.
  bool allowsIndefinite() const;

  NullHint nullHint() const override;

  /// Null if another cycle runs.
  const BlockCycle* blockCycle() const { return cycle_.get(); }

 private:
  void makeCycle() const;
  void followHierarchy() const;
  void runBlockCycle(const MultiVector& x, MultiVector& y) const;
  void runCycle(const MultiVector& x, MultiVector& y) const;
  void run(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode) const;

  std::shared_ptr<Setup> setup_;
  bool isKCycle_;

  // MueLu can set the hierarchy up again without telling its operator, so these follow it.
  mutable std::unique_ptr<BlockCycle> cycle_;
  mutable std::optional<std::unique_ptr<BlockCycle>> wideCycle_;  ///< once it has been asked for
  mutable Vector wideVector_;
  mutable std::unique_ptr<LevelCycle> levelCycle_;
  mutable std::unique_ptr<ReplacedRows> replacedRows_;
  mutable RCP<XOperator> finestMatrix_;
  mutable RCP<AnySmoother> coarsestSolver_;
};

/// A vector of that level as one of the finest. All ranks must have the levels up to there.
RCP<MultiVector> prolonged(XHierarchy& hierarchy, int level, RCP<MultiVector> vector);

/// If "coarse: automatic" has made a preconditioner a direct solve, what its list gives without
/// that; otherwise null. Collective.
RCP<Preconditioner> multigridInPlaceOfDirect(const Preconditioner& direct,
                                             const Elements& elements);

}  // namespace MueLuAMGe
