#pragma once

#include "elements/direct/PivotingSolver.hpp"
#include "factories/Smoothers.hpp"

namespace MueLuAMGe {

/// A PivotingSolver as a MueLu smoother.
class PivotingCoarseSolver : public CorrectingSmoother {
 public:
  PivotingCoarseSolver(const RCP<XMatrix>& matrix, const BlockSystem& system, Precision precision,
                       int megabytes)
      : CorrectingSmoother(matrix, "sparse LDL with pivoting"),
        solver(system, precision, megabytes) {}

  void correct(const ConstVector& b, double keep, const Array<double>& x) const override {
    solver.solve(b, keep, x);
  }

  PivotingSolver solver;
};

}  // namespace MueLuAMGe
