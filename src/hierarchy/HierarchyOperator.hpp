#pragma once

#include "MueLuAMGe/Preconditioner.hpp"
#include "cycle/BlockLevel.hpp"
#include "cycle/NullHint.hpp"
#include "elements/level/ReplacedRows.hpp"
#include "factories/MueLuTypes.hpp"
#include "hierarchy/Setup.hpp"

namespace MueLuAMGe {

/// A hierarchy as an operator. It runs our Cycle if every level has a block smoother and a
/// block prolongator, or for a K-cycle, and otherwise MueLu's own.
class HierarchyOperator : public Preconditioner, public KnowsNullSpace {
 public:
  /// Of the hierarchy that `setup` has just made. Collective.
  HierarchyOperator(const RCP<XHierarchy>& hierarchy, const std::shared_ptr<Setup>& setup)
      : HierarchyOperator(hierarchy, setup->cycleOptions(), setup) {}
  /// `options` are as in the sublist "Hierarchy". With none, it is the K-cycle on stock levels.
  HierarchyOperator(const RCP<XHierarchy>& hierarchy, std::optional<Teuchos::ParameterList> options,
                    std::shared_ptr<Setup> setup);

  const std::shared_ptr<Setup>& setup() const { return setup_; }
  bool isKCycle() const { return isKCycle_; }

  /// Those of the user's matrix, on whichever partition the hierarchy is.
  RCP<const Map> getDomainMap() const override;
  RCP<const Map> getRangeMap() const override { return getDomainMap(); }
  /// A vector of the finest level as one on those.
  OneColumn onUsersRows(const MultiVector& vector) const;

  /// y = alpha M⁻¹ x + beta y. Only a symmetric M can be transposed.
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override;

  /// Whether it reads its matrices once for up to kWide columns. Collective.
  bool takesColumnsTogether() const;

  /// Whether it was set up for a matrix that need not be definite. Collective.
  bool allowsIndefinite() const;

  NullHint nullHint() const override;

  /// Empty unless all levels above the coarsest are in blocks.
  const std::vector<std::shared_ptr<const BlockLevel>>& blockLevels() const { return blockLevels_; }

 private:
  void makeCycle() const;
  void followHierarchy() const;
  void runOwnCycle(const MultiVector& x, MultiVector& y) const;
  void runCycle(const MultiVector& x, MultiVector& y) const;
  void runOnLevel(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode) const;
  void run(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode) const;

  std::shared_ptr<Setup> setup_;
  std::optional<Teuchos::ParameterList> options_;
  bool isKCycle_;

  // MueLu can set the hierarchy up again without telling its operator, so these follow it.
  mutable std::vector<std::shared_ptr<const BlockLevel>> blockLevels_;
  mutable std::unique_ptr<Cycle> cycle_;
  mutable std::optional<std::unique_ptr<Cycle>> wideCycle_;  ///< once it has been asked for
  mutable Vector wideVector_;
  mutable std::unique_ptr<ReplacedRows> replacedRows_;
  mutable std::optional<RowImport> toLevel_;  ///< if the plan has moved the rows
  mutable RCP<XOperator> finestMatrix_;
  mutable RCP<AnySmoother> coarsestSolver_;
};

/// A vector of that level as one of the finest. All ranks must have the levels up to there.
RCP<MultiVector> prolonged(XHierarchy& hierarchy, int level, RCP<MultiVector> vector);

/// Null unless the operator comes from createPreconditioner().
std::shared_ptr<Setup> setupOf(const Operator& preconditioner);

/// What a preconditioner's list gives with no direct solve, no reuse and no moved rows. Null if it
/// has none of them. Collective.
RCP<Preconditioner> freshMultigridFor(const MueLuOperator& preconditioner,
                                      const Elements& elements);

}  // namespace MueLuAMGe
