#pragma once

#include <Teuchos_ParameterList.hpp>

#include "MueLuAMGe/Report.hpp"
#include "cycle/NullHint.hpp"
#include "saddle/SaddleBlocks.hpp"

namespace MueLuAMGe {

/// The block diagonal preconditioner of a saddle point: a cycle on A, and one on the Schur
/// complement. It is positive definite, as MINRES needs. All calls are collective.
class SaddleCycle : public Operator, public KnowsNullSpace {
 public:
  /// `parameters` is the list of both cycles. Throws InputError if either cannot be set up.
  SaddleCycle(const Teuchos::RCP<const CrsMatrix>& matrix, const SaddlePoint& saddle,
              const Teuchos::ParameterList& parameters);

  Teuchos::RCP<const Map> getDomainMap() const override { return matrix_->getRowMap(); }
  Teuchos::RCP<const Map> getRangeMap() const override { return matrix_->getRowMap(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode = Teuchos::NO_TRANS,
             Scalar alpha = 1, Scalar beta = 0) const override;

  NullHint nullHint() const override;

  /// The matrix, or a copy without its zeros if that is much quicker to apply.
  const CrsMatrix& matrix() const { return *matrix_; }

  /// The whole matrix, and then the coarse levels of A.
  const Report& levels() const { return levels_; }

 private:
  struct Block {
    Array<const int> rows;
    Teuchos::RCP<const Operator> cycle;
    Teuchos::RCP<OneColumn> load;
    Teuchos::RCP<OneColumn> solution;
  };

  Report addBlock(DefiniteBlock block, Teuchos::ParameterList parameters,
                  const MultiVector* nullspace, const std::string& name);

  Teuchos::RCP<const CrsMatrix> matrix_;
  OneColumn inverseOfFixed_;  ///< of the diagonal, in magnitude; zero on the blocks' rows
  std::vector<Block> blocks_;
  Report levels_;
};

}  // namespace MueLuAMGe
