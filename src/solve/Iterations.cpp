#include "solve/Iterations.hpp"

#include <BelosBlockFGmresIter.hpp>
#include <BelosBlockGmresIter.hpp>
#include <BelosDGKSOrthoManager.hpp>
#include <BelosMinresIter.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosTFQMRIter.hpp>
#include <algorithm>
#include <cmath>
#include <sstream>

#include "MueLuAMGe/FlexibleCg.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/LoadBlock.hpp"

namespace MueLuAMGe {
namespace {

using BelosCg = Belos::PseudoBlockCGSolMgr<Scalar, LoadBlock, Operator>;

/// What one of Belos' iterations needs for a load of unit length, and its status test. Belos'
/// solver managers can neither be told to give up, nor tell their residuals.
class BelosWatcher : public Belos::StatusTest<Scalar, MultiVector, Operator> {
 public:
  /// `goOn` gets the iteration's own norm of the residual after each step.
  BelosWatcher(const KrylovRun& run, const OneColumn& b, OneColumn& x,
               std::function<bool(double)> goOn)
      : norm(b.norm2()),
        load(new OneColumn(b, Teuchos::Copy)),
        problem(new Belos::LinearProblem<Scalar, MultiVector, Operator>(
            Teuchos::rcpFromRef(run.matrix), Teuchos::rcpFromRef(x), load)),
        goOn_(std::move(goOn)) {
    load->scale(1 / norm);
    problem->setRightPrec(Teuchos::rcpFromRef(run.cycle));
    problem->setInitResVec(load);
    problem->setProblem();
    problem->setLSIndex({0});
  }

  template <template <class...> class Method, class... Arguments>
  Method<Scalar, MultiVector, Operator> make(Arguments&&... more) {
    return {problem, Teuchos::rcp(new Belos::OutputManager<Scalar>), Teuchos::rcpFromRef(*this),
            std::forward<Arguments>(more)...};
  }

  Belos::StatusType checkStatus(Belos::Iteration<Scalar, MultiVector, Operator>* solver) override {
    std::vector<double> norms(1);
    solver->getNativeResiduals(&norms);
    if (solver->getNumIters() > 0 && !goOn_(norms[0])) status_ = Belos::Passed;
    return status_;
  }
  Belos::StatusType getStatus() const override { return status_; }
  void reset() override { status_ = Belos::Failed; }
  void print(std::ostream& /*out*/, int /*indent*/) const override {}

  double norm;
  Teuchos::RCP<MultiVector> load;
  Teuchos::RCP<Belos::LinearProblem<Scalar, MultiVector, Operator>> problem;

 private:
  std::function<bool(double)> goOn_;
  Belos::StatusType status_ = Belos::Failed;
};

/// Belos' CG or our flexible one, on all columns. The interface of Belos' CG iteration differs
/// between releases, so its manager runs, and the residuals are seen as they are preconditioned.
template <class Manager>
std::vector<PassResult> runBlockCg(const Operator& matrix, const Operator& preconditioner,
                                   const LoadBlock& b, LoadBlock& x, const SolveLimits& stop,
                                   const KrylovControl& control) {
  constexpr double kSurelyBelow = 0.999;
  struct GaveUp {};  // the only way out of a manager, which has updated x by then
  const std::vector<double> loadNorms = normsOf(b);
  std::vector<PassResult> done(loadNorms.size());
  int residuals = 0;
  const FunctionOperator watched(b.getMap(), [&](const MultiVector& r, MultiVector& z) {
    bool areSolved = residuals++ > 0;
    const std::vector<double> norms = areSolved ? normsOf(r) : std::vector<double>();
    for (std::size_t k = 0; k < norms.size(); ++k) {
      done[k].history.push_back(norms[k] / loadNorms[k]);
      ++done[k].iterations;
      areSolved = areSolved && done[k].history.back() < kSurelyBelow * stop.tolerance;
    }
    const auto givesUp = [&](const PassResult& column) { return control.givesUp(column, stop); };
    if (control.givesUp && !norms.empty() && std::any_of(done.begin(), done.end(), givesUp))
      throw GaveUp();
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
  Manager solver(Teuchos::rcpFromRef(problem), parameters);
  try {
    solver.solve();
  } catch (GaveUp) {
    for (PassResult& column : done) column.gaveUp = true;
    return done;
  } catch (const Belos::BelosError&) {
    for (PassResult& column : done)
      column = {std::min(residuals, stop.maxIterations), Breakdown::indefiniteMatrix,
                column.history};
    return done;
  }
  for (PassResult& column : done) {
    column.iterations = solver.getNumIters();
    column.history.resize(column.iterations, solver.achievedTol());
  }
  return done;
}

/// Belos has one type for the causes of a breakdown, so they are told apart here.
template <class Manager>
void runCg(KrylovRun& run) {
  MultiVector direction;
  const FunctionOperator matrix(run.b.getMap(), [&](const MultiVector& p, MultiVector& image) {
    direction = p;  // a view
    run.matrix.apply(p, image);
  });
  LoadBlock solution(run.x);
  run.done =
      runBlockCg<Manager>(matrix, run.cycle, LoadBlock(run.b), solution, run.aim, run.control)[0];
  if (run.done.breakdown == Breakdown::none) return;
  const OneColumn residual = residualOf(run.matrix, run.b, run.x);
  run.done.culprit = applied(run.cycle, residual);
  if (residual.dot(*run.done.culprit) < 0) {
    run.done.breakdown = Breakdown::indefinitePreconditioner;
  } else if (direction.getNumVectors() > 0) {
    run.done.culprit->assign(direction);
  }
}

/// Adds step(residual, its share of the load) to x while the run goes on. A step that is no
/// iteration by itself books its own.
void restart(KrylovRun& run, const std::function<OneColumn(const OneColumn&, double)>& step,
             bool isIteration = false) {
  const double loadNorm = run.b.norm2();
  OneColumn residual = run.b;
  for (double share = 1; run.goesOn && share > run.aim.tolerance;) {
    run.x.update(1, step(residual, share), 1);
    if (!run.goesOn) return;
    residual = residualOf(run.matrix, run.b, run.x);
    share = residual.norm2() / loadNorm;
    if (isIteration) run.record(share);
  }
}

template <template <class...> class Gmres>
void runGmres(KrylovRun& run, bool isFlexible) {
  constexpr int kRestart = 100;
  restart(run, [&](const OneColumn& residual, double share) {
    OneColumn step(residual.getMap());
    BelosWatcher watcher(run, residual, step,
                         [&](double norm) { return run.record(share * norm); });
    const int length = std::min(run.control.gmresLength > 0 ? run.control.gmresLength : kRestart,
                                run.aim.maxIterations - run.done.iterations);
    Teuchos::ParameterList parameters;
    parameters.set("Num Blocks", static_cast<int>(std::min<Tpetra::global_size_t>(
                                     length, residual.getGlobalLength())));
    auto gmres = watcher.make<Gmres>(
        Teuchos::rcp(new Belos::DGKSOrthoManager<Scalar, MultiVector, Operator>), parameters);
    Belos::GmresIterationState<Scalar, MultiVector> state;
    state.V = watcher.load;
    const auto first = Teuchos::rcp(new Teuchos::SerialDenseMatrix<int, Scalar>(1, 1));
    (*first)(0, 0) = 1;
    state.z = first;
    gmres.initializeGmres(state);
    try {
      gmres.iterate();
    } catch (const Belos::GmresIterationOrthoFailure&) {
      run.record(0);  // the Krylov space is exhausted; the true residual will tell with what result
    }
    const auto update = gmres.getCurrentUpdate();
    if (isFlexible && !update.is_null()) {
      step.assign(*update);
    } else {
      run.cycle.apply(update.is_null() ? *watcher.load : *update, step);
    }
    step.scale(watcher.norm);
    if (run.control.gmresLength > 0) run.goesOn = false;
    return step;
  });
}

/// Its estimate is an upper bound.
void runTfqmr(KrylovRun& run) {
  BelosWatcher watcher(run, run.b, run.x, [&](double norm) { return run.record(norm); });
  Teuchos::ParameterList none;
  auto tfqmr = watcher.make<Belos::TFQMRIter>(none);
  Belos::TFQMRIterState<Scalar, MultiVector> state;
  state.R = watcher.load;
  tfqmr.initializeTFQMR(state);
  tfqmr.iterate();
  run.cycle.apply(*tfqmr.getCurrentUpdate(), run.x);
  run.x.scale(watcher.norm);
}

/// MINRES knows the residual only in the preconditioner's norm. The plain one costs a product, so
/// it is measured once for each power of ten and near the aim, and taken to fall alike in between.
void runMinres(KrylovRun& run) {
  constexpr double kNearAim = 2;
  constexpr double kUnchanged = 0.1;
  double measured = 0;
  double normThen = 1;
  BelosWatcher watcher(run, run.b, run.x, [&](double norm) {
    const double estimate = measured * norm / normThen;
    if (norm == 0 || estimate > std::max(measured / 10, kNearAim * run.aim.tolerance))
      return run.record(estimate);
    const double share = residualOf(run.matrix, *watcher.load->getVector(0), run.x).norm2();
    if (std::abs(share - measured) <= kUnchanged * measured)  // rounding may hold it for ever
      return run.record(estimate < share / 2 ? estimate : share);
    normThen = norm;
    return run.record(measured = share);
  });
  auto minres = watcher.make<Belos::MinresIter>(Teuchos::ParameterList());
  Belos::MinresIterationState<Scalar, MultiVector> state;
  state.Y = watcher.load;
  try {
    minres.initializeMinres(state);
    minres.iterate();
  } catch (const std::invalid_argument&) {  // as the first product with the cycle is negative
    run.done.breakdown = Breakdown::indefinitePreconditioner;
  } catch (const Belos::MinresIterateFailure&) {
    run.done.breakdown = Breakdown::indefinitePreconditioner;
  }
  run.x.scale(watcher.norm);
}

}  // namespace

void runMethod(KrylovMethod method, bool cycleVaries, KrylovRun& run) {
  switch (method) {
    case KrylovMethod::automatic:
    case KrylovMethod::cg:
      return runCg<BelosCg>(run);
    case KrylovMethod::flexibleCg:
      return runCg<FlexibleCgSolMgr<Scalar, LoadBlock, Operator>>(run);
    case KrylovMethod::gmres:
      return cycleVaries ? runGmres<Belos::BlockFGmresIter>(run, true)
                         : runGmres<Belos::BlockGmresIter>(run, false);
    case KrylovMethod::minres:
      return runMinres(run);
    case KrylovMethod::tfqmr:
      return runTfqmr(run);
    case KrylovMethod::none:
      return restart(
          run, [&](const OneColumn& r, double) { return applied(run.cycle, r); }, true);
  }
}

void runNormalCg(KrylovRun& run, OneColumn weights) {
  if (run.aim.weights != nullptr) {
    OneColumn inverse(weights.getMap());
    inverse.reciprocal(*run.aim.weights);
    weights = timesWeights(inverse, timesWeights(inverse, weights));
  }
  const double loadNorm = run.b.norm2();
  OneColumn residual(run.b, Teuchos::Copy);
  OneColumn z(run.b.getMap());
  OneColumn imageOfZ(run.b.getMap());
  OneColumn direction(run.b.getMap());
  OneColumn image(run.b.getMap());
  for (double previous = 0; run.goesOn;) {
    run.cycle.apply(residual, z);
    run.matrix.apply(z, imageOfZ);
    const double product = timesWeights(weights, residual).dot(imageOfZ);
    const double memory = previous > 0 ? product / previous : 0;
    direction.update(1, z, memory);
    image.update(1, imageOfZ, memory);
    const double length = product / timesWeights(weights, image).dot(image);
    if (length > 0) {
      run.x.update(length, direction, 1);
      residual.update(-length, image, 1);
    }
    run.goesOn = run.record(residual.norm2() / loadNorm) && length > 0;
    previous = product;
  }
}

std::vector<PassResult> runCgOnColumns(const Operator& matrix, const Operator& preconditioner,
                                       const LoadBlock& b, LoadBlock& x, const SolveLimits& stop,
                                       const KrylovControl& control) {
  return runBlockCg<BelosCg>(matrix, preconditioner, b, x, stop, control);
}

}  // namespace MueLuAMGe
