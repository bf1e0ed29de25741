#include "solve/LevelSolve.hpp"

#include "solve/Krylov.hpp"

namespace MueLuAMGe {
namespace {

/// Overlapping functions may nearly depend on each other, and CG then breaks down on rounding
/// errors. It gets a second try with the diagonal of the coarse matrix raised by this share.
constexpr double kDependenceShift = 1e-12;

}  // namespace

bool solveOnLevel(XHierarchy& hierarchy, int level, KrylovMethod method, const OneColumn& b,
                  OneColumn& x, SolveLimits limits) {
  const RCP<const CrsMatrix> matrix = unwrap(hierarchy.GetLevel(level)->Get<RCP<XMatrix>>("A"));
  const FunctionOperator cycle(matrix->getRowMap(), [&](MultiVector load, MultiVector& y) {
    y.putScalar(0);
    hierarchy.Iterate(*wrap(Teuchos::rcpFromRef(load)), *wrap(Teuchos::rcpFromRef(y)), 1, true,
                      level);
  });
  const RowScales rows(*matrix);
  const auto solvesWith = [&](const Operator& iterated) {
    // Enough where rounding, and not the limit, ends the iteration.
    constexpr double kMargin = 100;
    constexpr double kAlwaysEnough = 1e-6;
    Refinement refinement(rows, b, limits.tolerance);
    refinement.improve(belosPass(method, iterated, cycle), limits.maxIterations);
    const double enough = std::max(kMargin * limits.tolerance, kAlwaysEnough);
    return refinement.finish(x).converged || (refinement.iterations() < limits.maxIterations &&
                                              refinement.residual() < std::min(enough, 1.0));
  };
  if (solvesWith(*matrix)) return true;
  const OneColumn diagonal = diagonalOf(*matrix);
  const FunctionOperator raised(matrix->getRowMap(), [&](const MultiVector& in, MultiVector& out) {
    matrix->apply(in, out);
    out.elementWiseMultiply(kDependenceShift, diagonal, in, 1);
  });
  return level > 0 && solvesWith(raised);
}

}  // namespace MueLuAMGe
