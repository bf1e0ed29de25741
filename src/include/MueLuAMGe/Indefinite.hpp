#pragma once

#include <Teuchos_ParameterList.hpp>
#include <memory>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/SolveResult.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

class FallbackSolver;

/// Solves symmetric indefinite systems, and chooses how. A saddle point gets MINRES with multigrid
/// on its blocks. Any other starts with two levels on the system itself; if that stagnates it
/// enriches the coarse level, then moves to the normal equations. The last step is a direct solve,
/// which is taken early where it is predicted to be cheaper. Later loads go on from the last step.
///
/// All calls are collective, and throw InputError on every rank. Solve.hpp describes the stopping
/// test, and what to do about other exceptions.
class IndefiniteSolver {
 public:
  /// `parameters` is as for createPreconditioner(); if it names no method, that is `indefinite`.
  /// The elements, which may be none, must outlive the solver, unless they are moved into it.
  IndefiniteSolver(const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements,
                   const Teuchos::ParameterList& parameters = Teuchos::ParameterList());
  IndefiniteSolver(const Teuchos::RCP<const CrsMatrix>& matrix, Elements&& elements,
                   const Teuchos::ParameterList& parameters = Teuchos::ParameterList());

  /// Overwrites x, column by column. The limit on the iterations is for each column.
  SolveResult solve(const MultiVector& b, MultiVector& x, double tolerance = 1e-8,
                    int maxIterations = 1000);

  /// The levels in use.
  Report report() const;

  /// The preconditioner in use, for the caller's own iteration. With "system: equations" set to
  /// saddle it is positive definite, and so suits MINRES.
  Teuchos::RCP<const Operator> preconditioner() const;

 private:
  std::shared_ptr<const Elements> ownElements_;
  std::shared_ptr<FallbackSolver> solver_;
};

}  // namespace MueLuAMGe
