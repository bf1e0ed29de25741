#pragma once

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "solve/AttemptBudget.hpp"
#include "solve/Fallbacks.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {

/// Solves an indefinite system, and falls back on a costlier set-up whenever the iteration
/// stagnates. It stands behind IndefiniteSolver and the program. All calls are collective.
class FallbackSolver {
 public:
  /// Makes the first set-up.
  FallbackSolver(Teuchos::RCP<const CrsMatrix> matrix, const Elements& elements,
                 const Teuchos::ParameterList& parameters);

  /// The automatic method is GMRES, MINRES on a saddle point, or CG on the normal equations.
  SolveResult solve(const MultiVector& b, MultiVector& x, const SolveOptions& options);

  const Teuchos::RCP<const Operator>& preconditioner() const { return preconditioner_; }
  const Report& levels() const { return levels_; }
  /// Of the set-ups that solves have made so far, the failed ones too; on this rank.
  double laterSetupSeconds() const { return laterSetupSeconds_; }

 private:
  /// The iterations of the present step, while another may follow.
  struct Allowance {
    int least = 0;  ///< before it is judged
    int rest = 0;   ///< that its rate may still ask for
    int most = 0;
  };

  Step step() const;
  bool canFallBack() const;
  bool startOnSaddlePoint(const Strategy& strategy);
  void start();
  std::size_t nextWorthTrying() const;
  void setUp(std::size_t fallback);
  bool trySetUp(std::size_t fallback, double residual, std::vector<Attempt>& attempts);
  bool fallBack(double residual, std::vector<Attempt>& attempts);
  KrylovMethod ownMethod() const;
  Allowance allowance() const;
  bool iterate(Refinement& column, const SolveOptions& options,
               const std::shared_ptr<const FreeMotions>& motions);
  Pass ownPass(KrylovControl control = {});
  const OneColumn& weights();
  Diagnosis explain(const RowScales& rows, const Refinement& failed, const SolveOptions& options,
                    const std::vector<Attempt>& attempts);

  Teuchos::RCP<const CrsMatrix> matrix_;
  const Elements& elements_;
  std::vector<Fallback> fallbacks_;
  bool isFixed_ = false;  ///< the list has chosen the step
  std::size_t current_ = 0;
  std::size_t next_ = 0;
  std::optional<AttemptBudget> budget_;  ///< unless costs are not weighed, or no factor fits
  std::optional<SaddlePoint> saddle_;    ///< until the first set-up is made
  std::vector<Attempt> refused_;  ///< before the first set-up, until a result has listed them
  int lastIterations_ = 0;        ///< that the present set-up took for the last load
  Teuchos::RCP<const Operator> preconditioner_;
  Report levels_;
  double unreportedSeconds_ = 0;  ///< of the last set-up, until an attempt has listed them
  double laterSetupSeconds_ = 0;
  std::optional<OneColumn> weights_;
};

}  // namespace MueLuAMGe
