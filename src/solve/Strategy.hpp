#pragma once

#include <optional>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/SolveResult.hpp"
#include "solve/AttemptPlans.hpp"
#include "solve/WatchedKrylov.hpp"

namespace MueLuAMGe {

/// What stands behind an IndefiniteSolver, and the program. All calls are collective.
class Strategy {
 public:
  /// A run of the caller's own iteration from x = 0, which returns its number of iterations.
  using Krylov = std::function<int(const Operator& preconditioner, const MultiVector& b,
                                   MultiVector& x, double tolerance, int maxIterations)>;

  struct Request {
    double tolerance;
    int maxIterations;
    Krylov krylov = {};                           ///< if empty: GMRES, or CG on normal equations
    std::function<void(double)> onResidual = {};  ///< gets the estimate after each step of those
  };

  /// Sets up the first attempt.
  Strategy(Teuchos::RCP<const CrsMatrix> matrix, const Elements& elements,
           const Teuchos::ParameterList& parameters);

  /// For one column.
  SolveResult solve(const MultiVector& b, MultiVector& x, const Request& request);

  const Teuchos::RCP<const Operator>& preconditioner() const { return preconditioner_; }
  const Report& levels() const { return levels_; }
  bool isNormal() const { return name() == "normal"; }

 private:
  std::string name() const;
  bool canMoveOn() const;
  void setUp(std::size_t attempt);
  bool moveOn(SolveResult& result);
  bool iterate(const MultiVector& b, MultiVector& x, const Request& request, SolveResult& result);
  void pass(const MultiVector& b, MultiVector& x, int length, const Watcher& goOn);
  const MultiVector& weights();
  bool findsNullVector(const MultiVector& x);
  std::string explain(const MultiVector& x, const Request& request, const SolveResult& result);

  Teuchos::RCP<const CrsMatrix> matrix_;
  const Elements& elements_;
  std::vector<AttemptPlan> plans_;
  std::size_t plan_ = 0;
  std::size_t nextPlan_ = 1;
  Teuchos::RCP<const Operator> preconditioner_;
  Report levels_;
  double unreportedSeconds_ = 0;  ///< of the last set-up, until an attempt has listed them
  std::optional<MultiVector> weights_;
};

}  // namespace MueLuAMGe
