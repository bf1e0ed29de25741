#pragma once

#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <MueLuAMGe/Types.hpp>
#include <iostream>

/// Solves for a uniform load by CG, and tells whether that converged within 30 iterations.
inline bool solveWithBelos(const Teuchos::RCP<const MueLuAMGe::Operator>& matrix,
                           const Teuchos::RCP<const MueLuAMGe::Operator>& preconditioner) {
  using MueLuAMGe::MultiVector;
  using MueLuAMGe::Operator;
  const auto x = Teuchos::rcp(new MultiVector(matrix->getDomainMap(), 1));
  const auto b = Teuchos::rcp(new MultiVector(matrix->getRangeMap(), 1));
  b->putScalar(1);
  const auto problem =
      Teuchos::rcp(new Belos::LinearProblem<double, MultiVector, Operator>(matrix, x, b));
  problem->setLeftPrec(preconditioner);
  problem->setProblem();

  const auto options = Teuchos::parameterList();
  options->set("Convergence Tolerance", 1e-8).set("Maximum Iterations", 30);
  Belos::PseudoBlockCGSolMgr<double, MultiVector, Operator> cg(problem, options);
  const bool converged = cg.solve() == Belos::Converged;
  if (x->getMap()->getComm()->getRank() == 0) std::cout << cg.getNumIters() << " iterations\n";
  return converged;
}
