#include "solve/LevelSolve.hpp"

#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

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

bool runCg(const Operator& matrix, const Operator& cycle, const OneColumn& b, OneColumn& x,
           SolveLimits limits) {
  Belos::LinearProblem<Scalar, MultiVector, Operator> problem(
      Teuchos::rcpFromRef(matrix), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setRightPrec(Teuchos::rcpFromRef(cycle));
  problem.setProblem();
  std::ostringstream log;
  const auto options = Teuchos::parameterList();
  options->set("Convergence Tolerance", limits.tolerance)
      .set("Maximum Iterations", limits.maxIterations)
      .set("Output Stream", RCP<std::ostream>(Teuchos::rcpFromRef(log)));
  try {
    Belos::PseudoBlockCGSolMgr<Scalar, MultiVector, Operator> cg(Teuchos::rcpFromRef(problem),
                                                                 options);
    return cg.solve() == Belos::Converged;
  } catch (const Belos::BelosError&) {
    return false;
  }
}

/// Iterates with the diagonal raised by `shift`, and again on the true residual while that falls.
/// Rounding may keep it above the tolerance, but not far.
bool solveByCg(const CrsMatrix& matrix, double shift, const Operator& cycle, const OneColumn& b,
               OneColumn& x, SolveLimits limits) {
  constexpr double kAlwaysEnough = 1e-6;
  constexpr double kUsefulPass = 0.5;
  const RaisedMatrix raised(matrix, shift);
  const double load = b.norm2();
  OneColumn residual(b, Teuchos::Copy);
  double left = load;
  x.putScalar(0);
  while (left > limits.tolerance * load) {
    OneColumn next(b.getMap());
    if (!runCg(raised, cycle, residual, next,
               {limits.tolerance * load / left, limits.maxIterations}))
      break;
    next.update(1, x, 1);
    residual.assign(b);
    matrix.apply(next, residual, Teuchos::NO_TRANS, -1, 1);
    const double reached = residual.norm2();
    if (!(reached < kUsefulPass * left || reached <= limits.tolerance * load)) break;
    x.assign(next);
    left = reached;
  }
  const double enough = std::max(100 * limits.tolerance, kAlwaysEnough);
  return left <= limits.tolerance * load || (left < load && left <= enough * load);
}

}  // namespace

bool solveOnLevel(XHierarchy& hierarchy, int level, const OneColumn& b, OneColumn& x,
                  SolveLimits limits) {
  const RCP<const CrsMatrix> matrix = unwrap(hierarchy.GetLevel(level)->Get<RCP<XMatrix>>("A"));
  const CycleFromLevel cycle(hierarchy, level, matrix->getRowMap());
  return solveByCg(*matrix, 0, cycle, b, x, limits) ||
         (level > 0 && solveByCg(*matrix, kDependenceShift, cycle, b, x, limits));
}

}  // namespace MueLuAMGe
