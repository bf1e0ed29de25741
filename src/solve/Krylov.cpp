#include "solve/Krylov.hpp"

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "MueLuAMGe/FlexibleCg.hpp"
#include "MueLuAMGe/KCycle.hpp"
#include "cycle/BlockCycle.hpp"
#include "solve/LoadBlock.hpp"
#include "solve/WatchedKrylov.hpp"
#include "solve/WideMatrix.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kGmresRestart = 100;
/// The growth of the residual at which an iteration is given up.
constexpr double kDivergence = 1e12;

/// Belos tells the causes apart only by its text. CG blames the matrix for any negative step, which
/// a negative r^T M r causes as well.
std::optional<Breakdown> recognizeBreakdown(const std::string& text) {
  const auto mentions = [&](const char* word) { return text.find(word) != std::string::npos; };
  if (mentions("NaN")) return Breakdown::notANumber;
  if (mentions("p^H*A*p")) return Breakdown::indefiniteMatrix;
  if (mentions("r^H*M*r")) return Breakdown::indefinitePreconditioner;
  return std::nullopt;
}

/// Belos' CG or our flexible one, on all columns. Both precondition each residual, which shows it.
template <class Solver>
std::vector<PassResult> runCg(const Operator& matrix, const Operator& preconditioner,
                              const LoadBlock& b, LoadBlock& x, const SolveLimits& stop) {
  constexpr double kSurelyBelow = 0.999;
  const std::vector<double> loadNorms = normsOf(b);
  std::vector<PassResult> done(loadNorms.size());
  int residuals = 0;
  const FunctionOperator watched(b.getMap(), [&](const MultiVector& r, MultiVector& z) {
    bool areSolved = residuals++ > 0;
    const std::vector<double> norms = areSolved ? normsOf(r) : std::vector<double>();
    for (std::size_t k = 0; k < norms.size(); ++k) {
      done[k].history.push_back(norms[k] / loadNorms[k]);
      areSolved = areSolved && done[k].history.back() < kSurelyBelow * stop.tolerance;
    }
    // Belos preconditions a residual before it tests it, and so the last one in vain.
    areSolved ? z.assign(r) : preconditioner.apply(r, z);
  });
  Belos::LinearProblem<Scalar, LoadBlock, Operator> problem(
      Teuchos::rcpFromRef(matrix), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setRightPrec(Teuchos::rcpFromRef(watched));
  problem.setInitResVec(Teuchos::rcp(new LoadBlock(b, Teuchos::Copy)));  // saves A times 0
  problem.setProblem();
  std::ostringstream silence;
  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", stop.tolerance)
      .set("Maximum Iterations", stop.maxIterations)
      .set("Output Stream", Teuchos::rcpFromRef<std::ostream>(silence))
      // Belos would start the other columns afresh each time that one has converged.
      .set("Deflation Quorum", static_cast<int>(done.size()));
  Solver solver(Teuchos::rcpFromRef(problem), parameters);
  try {
    solver.solve();
  } catch (const std::exception& error) {
    const std::optional<Breakdown> breakdown = recognizeBreakdown(error.what());
    if (!breakdown) throw;
    for (PassResult& column : done)
      column = {std::min(residuals, stop.maxIterations), *breakdown, column.history};
    return done;
  }
  for (PassResult& column : done) {
    column.iterations = solver.getNumIters();
    column.history.resize(column.iterations, solver.achievedTol());
  }
  return done;
}

using BelosCg = Belos::PseudoBlockCGSolMgr<Scalar, LoadBlock, Operator>;

PassResult runOneCg(bool isFlexible, const Operator& matrix, const Operator& cycle,
                    const OneColumn& b, OneColumn& x, const SolveLimits& stop) {
  LoadBlock solution(x);
  PassResult done = (isFlexible ? runCg<FlexibleCgSolMgr<Scalar, LoadBlock, Operator>>
                                : runCg<BelosCg>)(matrix, cycle, LoadBlock(b), solution, stop)[0];
  if (done.breakdown != Breakdown::indefiniteMatrix) return done;
  const OneColumn residual = residualOf(matrix, b, x);
  if (residual.dot(applied(cycle, residual)) < 0)
    done.breakdown = Breakdown::indefinitePreconditioner;
  return done;
}

/// The methods but CG. GMRES and the cycle alone start again from their true residual.
PassResult runWatched(KrylovMethod method, bool isFlexible, const Operator& matrix,
                      const Operator& cycle, const OneColumn& b, OneColumn& x,
                      const SolveLimits& stop) {
  const double loadNorm = b.norm2();
  PassResult done;
  double start = 1;
  bool goesOn = stop.maxIterations > 0;
  const Watcher goOn = [&](double share) {
    const double left = done.history.emplace_back(share * start);
    return goesOn = ++done.iterations < stop.maxIterations && left > stop.tolerance &&
                    left < kDivergence;
  };
  if (method == KrylovMethod::tfqmr) {
    runTfqmr(matrix, cycle, b, x, goOn);
  } else if (method == KrylovMethod::minres) {
    if (!runMinres(matrix, cycle, b, x, goOn)) done.breakdown = Breakdown::indefinitePreconditioner;
  } else {
    for (OneColumn residual = b; goesOn;) {
      OneColumn step(b.getMap());
      if (method == KrylovMethod::none) {
        cycle.apply(residual, step);
      } else {
        const int length = std::min(kGmresRestart, stop.maxIterations - done.iterations);
        runGmres(matrix, cycle, residual, step, length, goOn, isFlexible);
      }
      x.update(1, step, 1);
      if (!goesOn) break;
      residual = residualOf(matrix, b, x);
      start = residual.norm2() / loadNorm;
      if (method == KrylovMethod::none) goOn(1);
      goesOn = goesOn && start > stop.tolerance;
    }
  }
  if (!std::isfinite(x.normInf() + (done.history.empty() ? 0 : done.history.back())))
    done.breakdown = Breakdown::notANumber;
  return done;
}

FunctionOperator announced(const Operator& cycle, const std::function<void()>& onCycle) {
  return {cycle.getDomainMap(), [&](const MultiVector& x, MultiVector& y) {
            cycle.apply(x, y);
            if (onCycle) onCycle();
          }};
}

}  // namespace

KrylovMethod chooseMethod(KrylovMethod wanted, bool isSymmetric, bool isKCycle,
                          const SettingNames& names) {
  if (wanted == KrylovMethod::automatic) {
    if (!isSymmetric) return KrylovMethod::gmres;
    return isKCycle ? KrylovMethod::flexibleCg : KrylovMethod::cg;
  }
  if (!isSymmetric && (wanted == KrylovMethod::cg || wanted == KrylovMethod::flexibleCg ||
                       wanted == KrylovMethod::minres))
    throw InputError("the matrix is not symmetric, which " + nameOf(wanted) + " needs; try " +
                     names.gmres);
  return wanted;
}

std::string nameOf(KrylovMethod method) {
  constexpr std::array kNames{"automatic", "cg", "fcg", "gmres", "minres", "tfqmr", "none"};
  return kNames.at(static_cast<std::size_t>(method));
}

void PassesTogether::run(const std::deque<Refinement>& columns, const CrsMatrix& matrix,
                         const Operator& preconditioner, int maxIterations,
                         const std::function<void()>& onCycle) {
  outcomes_.clear();
  std::vector<const Refinement*> open;
  SolveLimits stop{1, maxIterations};
  for (const Refinement& column : columns) {
    if (column.converged()) continue;
    open.push_back(&column);
    stop.tolerance = std::min(stop.tolerance, column.aim());
  }
  if (open.size() < kFewestTogether) return;
  LoadBlock b(matrix.getDomainMap(), open.size());
  LoadBlock x(matrix.getDomainMap(), open.size());
  for (std::size_t k = 0; k < open.size(); ++k) b.getVectorNonConst(k)->assign(open[k]->load());
  const std::vector<PassResult> done =
      runCg<BelosCg>(WideMatrix(matrix), announced(preconditioner, onCycle), b, x, stop);
  for (std::size_t k = 0; k < open.size() && done[k].breakdown == Breakdown::none; ++k)
    outcomes_[open[k]] = {x.getVector(k), done[k]};
}

Pass PassesTogether::passOf(const Refinement& column, Pass pass) {
  return
      [this, &column, pass = std::move(pass)](const OneColumn& b, OneColumn& x, const Aim& stop) {
        const auto outcome = outcomes_.extract(&column);
        if (outcome.empty()) return pass(b, x, stop);
        x.update(b.normInf() / column.load().normInf(), *outcome.mapped().x, 0);
        return outcome.mapped().result;
      };
}

Pass belosPass(KrylovMethod method, const Operator& matrix, const Operator& preconditioner,
               const std::function<void()>& onCycle) {
  const auto iteration = [method, onCycle, varies = isKCycle(preconditioner)](
                             const Operator& a, const Operator& m, const OneColumn& b, OneColumn& x,
                             const SolveLimits& stop) {
    const FunctionOperator cycle = announced(m, onCycle);
    return method == KrylovMethod::cg || method == KrylovMethod::flexibleCg
               ? runOneCg(method == KrylovMethod::flexibleCg, a, cycle, b, x, stop)
               : runWatched(method, varies, a, cycle, b, x, stop);
  };
  return passOf(iteration, matrix, preconditioner);
}

}  // namespace MueLuAMGe
