#include "solve/LevelSolve.hpp"

#include "solve/Krylov.hpp"

namespace MueLuAMGe {
namespace {

/// Overlapping functions may nearly depend on each other, and CG then breaks down on rounding
/// errors. It gets a second try with the diagonal of the coarse matrix raised by this share.
constexpr double kDependenceShift = 1e-12;

/// MueLu's cycle from one level down.
class CycleFromLevel : public Operator {
 public:
  CycleFromLevel(XHierarchy& hierarchy, int level, const RCP<const Map>& map)
      : hierarchy_(hierarchy), level_(level), map_(map) {}

  RCP<const Map> getDomainMap() const override { return map_; }
  RCP<const Map> getRangeMap() const override { return map_; }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp /*mode*/, Scalar /*alpha*/,
             Scalar /*beta*/) const override {
    MultiVector load = x;
    y.putScalar(0);
    hierarchy_.Iterate(*wrap(Teuchos::rcpFromRef(load)), *wrap(Teuchos::rcpFromRef(y)), 1, true,
                       level_);
  }

 private:
  XHierarchy& hierarchy_;
  int level_;
  RCP<const Map> map_;
};

/// A matrix with its diagonal raised by a share.
class RaisedMatrix : public Operator {
 public:
  RaisedMatrix(const CrsMatrix& matrix, double share)
      : matrix_(matrix), diagonal_(matrix.getRowMap()), share_(share) {
    matrix.getLocalDiagCopy(diagonal_);
  }

  RCP<const Map> getDomainMap() const override { return matrix_.getDomainMap(); }
  RCP<const Map> getRangeMap() const override { return matrix_.getRangeMap(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override {
    matrix_.apply(x, y, mode, alpha, beta);
    y.elementWiseMultiply(alpha * share_, diagonal_, x, 1);
  }

 private:
  const CrsMatrix& matrix_;
  OneColumn diagonal_;
  double share_;
};

}  // namespace

bool solveOnLevel(XHierarchy& hierarchy, int level, KrylovMethod method, const OneColumn& b,
                  OneColumn& x, SolveLimits limits) {
  const RCP<const CrsMatrix> matrix = unwrap(hierarchy.GetLevel(level)->Get<RCP<XMatrix>>("A"));
  const CycleFromLevel cycle(hierarchy, level, matrix->getRowMap());
  const RowScales rows(*matrix);
  const auto solvesWith = [&](const Operator& iterated) {
    constexpr double kAlwaysEnough = 1e-6;  // where rounding, and not the limit, ends the iteration
    Refinement refinement(rows, b, limits.tolerance);
    refinement.improve(belosPass(method, iterated, cycle), limits.maxIterations);
    const double enough = std::max(kRoundingMargin * limits.tolerance, kAlwaysEnough);
    return refinement.finish(x).converged || (refinement.iterations() < limits.maxIterations &&
                                              refinement.residual() < std::min(enough, 1.0));
  };
  return solvesWith(*matrix) || (level > 0 && solvesWith(RaisedMatrix(*matrix, kDependenceShift)));
}

}  // namespace MueLuAMGe
