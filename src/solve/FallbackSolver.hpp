#pragma once

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "solve/Fallbacks.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe {

/// Solves an indefinite system, and falls back on a costlier set-up whenever the iteration
/// stagnates. It stands behind IndefiniteSolver and the program. All calls are collective.
class FallbackSolver {
 public:
  /// Makes the first set-up.
  FallbackSolver(Teuchos::RCP<const CrsMatrix> matrix, const Elements& elements,
                 const Teuchos::ParameterList& parameters);

  /// The automatic method is GMRES, or CG on the normal equations.
  SolveResult solve(const MultiVector& b, MultiVector& x, const SolveOptions& options);

  const Teuchos::RCP<const Operator>& preconditioner() const { return preconditioner_; }
  const Report& levels() const { return levels_; }

 private:
  std::string name() const;
  bool canFallBack() const;
  void setUp(std::size_t fallback);
  bool fallBack(double residual, std::vector<Attempt>& attempts);
  bool iterate(Refinement& column, const SolveOptions& options);
  void run(const MultiVector& b, MultiVector& x, int length,
           const std::function<bool(double)>& goOn);
  const MultiVector& weights();
  std::string explain(const RowScales& rows, const Refinement& failed, const SolveOptions& options);

  Teuchos::RCP<const CrsMatrix> matrix_;
  const Elements& elements_;
  std::vector<Fallback> fallbacks_;
  std::size_t current_ = 0;
  std::size_t next_ = 1;
  Teuchos::RCP<const Operator> preconditioner_;
  Report levels_;
  double unreportedSeconds_ = 0;  ///< of the last set-up, until an attempt has listed them
  std::optional<MultiVector> weights_;
};

}  // namespace MueLuAMGe
