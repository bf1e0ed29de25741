#include "solve/WatchedKrylov.hpp"

#include <BelosBlockFGmresIter.hpp>
#include <BelosBlockGmresIter.hpp>
#include <BelosDGKSOrthoManager.hpp>
#include <BelosTFQMRIter.hpp>
#include <BelosTpetraAdapter.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

namespace MueLuAMGe {
namespace {

class WatchingTest : public Belos::StatusTest<Scalar, MultiVector, Operator> {
 public:
  explicit WatchingTest(const Watcher& goOn) : goOn_(goOn) {}

  Belos::StatusType checkStatus(Belos::Iteration<Scalar, MultiVector, Operator>* solver) override {
    std::vector<double> norms(1);
    solver->getNativeResiduals(&norms);
    if (solver->getNumIters() > 0 && !goOn_(norms[0])) status_ = Belos::Passed;
    return status_;
  }
  Belos::StatusType getStatus() const override { return status_; }
  void reset() override { status_ = Belos::Failed; }
  void print(std::ostream& /*out*/, int /*indent*/) const override {}

 private:
  const Watcher& goOn_;
  Belos::StatusType status_ = Belos::Failed;
};

/// What one of Belos' iterations needs, for the load scaled to unit length. Belos' solver managers
/// can neither be told to give up, nor tell their residuals to any rank but the first of the world.
struct Start {
  Start(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
        MultiVector& x, const Watcher& goOn)
      : norm(normOf(b)),
        load(new MultiVector(b, Teuchos::Copy)),
        problem(new Belos::LinearProblem<Scalar, MultiVector, Operator>(
            Teuchos::rcpFromRef(matrix), Teuchos::rcpFromRef(x), load)),
        printer(new Belos::OutputManager<Scalar>),
        test(new WatchingTest(goOn)) {
    load->scale(1 / norm);
    problem->setRightPrec(Teuchos::rcpFromRef(preconditioner));
    problem->setInitResVec(load);
    problem->setProblem();
    problem->setLSIndex({0});
  }

  double norm;
  Teuchos::RCP<MultiVector> load;
  Teuchos::RCP<Belos::LinearProblem<Scalar, MultiVector, Operator>> problem;
  Teuchos::RCP<Belos::OutputManager<Scalar>> printer;
  Teuchos::RCP<Belos::StatusTest<Scalar, MultiVector, Operator>> test;
};

template <class Gmres>
Teuchos::RCP<MultiVector> gmresUpdate(const Start& start, int length, const Watcher& goOn) {
  Teuchos::ParameterList parameters;
  parameters.set("Num Blocks", static_cast<int>(std::min<Tpetra::global_size_t>(
                                   length, start.load->getGlobalLength())));
  Gmres gmres(start.problem, start.printer, start.test,
              Teuchos::rcp(new Belos::DGKSOrthoManager<Scalar, MultiVector, Operator>), parameters);
  Belos::GmresIterationState<Scalar, MultiVector> state;
  state.V = start.load;
  const auto first = Teuchos::rcp(new Teuchos::SerialDenseMatrix<int, Scalar>(1, 1));
  (*first)(0, 0) = 1;
  state.z = first;
  state.curDim = 0;
  gmres.initializeGmres(state);
  try {
    gmres.iterate();
  } catch (const Belos::GmresIterationOrthoFailure&) {
    goOn(0);  // the Krylov space is exhausted; the true residual will tell with what result
  }
  return gmres.getCurrentUpdate();
}

}  // namespace

void runGmres(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
              MultiVector& x, int length, const Watcher& goOn, bool isFlexible) {
  const Start start(matrix, preconditioner, b, x, goOn);
  const auto update =
      isFlexible
          ? gmresUpdate<Belos::BlockFGmresIter<Scalar, MultiVector, Operator>>(start, length, goOn)
          : gmresUpdate<Belos::BlockGmresIter<Scalar, MultiVector, Operator>>(start, length, goOn);
  if (isFlexible && !update.is_null()) {
    x.assign(*update);
  } else {
    preconditioner.apply(update.is_null() ? *start.load : *update, x);
  }
  x.scale(start.norm);
}

void runTfqmr(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
              MultiVector& x, const Watcher& goOn) {
  const Start start(matrix, preconditioner, b, x, goOn);
  Teuchos::ParameterList none;
  Belos::TFQMRIter<Scalar, MultiVector, Operator> tfqmr(start.problem, start.printer, start.test,
                                                        none);
  Belos::TFQMRIterState<Scalar, MultiVector> state;
  state.R = start.load;
  tfqmr.initializeTFQMR(state);
  tfqmr.iterate();
  preconditioner.apply(*tfqmr.getCurrentUpdate(), x);
  x.scale(start.norm);
}

// Lanczos' vectors v are orthonormal in the inner product of the preconditioner M, and z = M v.
// Rotations (c, s) make their tridiagonal matrix triangular, and r = s² r + c φ v is the residual.
bool runMinres(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
               MultiVector& x, const Watcher& goOn) {
  const double norm = normOf(b);
  MultiVector residual(b, Teuchos::Copy);
  MultiVector v(b, Teuchos::Copy);
  MultiVector oldV(b.getMap(), 1);
  MultiVector z = applied(preconditioner, v);
  MultiVector direction(b.getMap(), 1);
  MultiVector oldDirection(b.getMap(), 1);
  MultiVector nextZ(b.getMap(), 1);
  double phi = std::sqrt(dotOf(v, z));
  double length = phi;
  double beta = 0;
  double c = 1;
  double s = 0;
  double oldC = 1;
  double oldS = 0;
  double square = phi > 0 ? 1 : -1;
  if (!(length > 0)) goOn(1);
  while (length > 0) {
    v.scale(1 / length);
    z.scale(1 / length);
    matrix.apply(z, oldV, Teuchos::NO_TRANS, 1, -beta);
    const double alpha = dotOf(oldV, z);
    oldV.update(-alpha, v, 1);
    std::swap(v, oldV);
    preconditioner.apply(v, nextZ);
    square = dotOf(v, nextZ);
    length = std::sqrt(std::max(square, 0.0));
    const double rotated = c * alpha - oldC * s * beta;
    const double pivot = std::hypot(rotated, length);
    if (!(pivot > 0)) {
      goOn(normOf(residual) / norm);
      break;
    }
    oldDirection.update(1 / pivot, z, -(s * alpha + oldC * c * beta) / pivot, direction,
                        -oldS * beta / pivot);
    std::swap(direction, oldDirection);
    std::swap(z, nextZ);
    oldC = std::exchange(c, rotated / pivot);
    oldS = std::exchange(s, length / pivot);
    x.update(c * phi, direction, 1);
    residual.update(-c * phi / pivot, v, s * s);
    phi *= -s;
    beta = length;
    if (!goOn(normOf(residual) / norm)) return true;
  }
  return !(square < 0);
}

void runNormalCg(const Operator& matrix, const Operator& preconditioner, const MultiVector& weights,
                 const MultiVector& b, MultiVector& x, const Watcher& goOn) {
  const double norm = normOf(b);
  MultiVector residual(b, Teuchos::Copy);
  MultiVector z(b.getMap(), 1);
  MultiVector imageOfZ(b.getMap(), 1);
  MultiVector direction(b.getMap(), 1);
  MultiVector image(b.getMap(), 1);
  double previous = 0;
  do {
    preconditioner.apply(residual, z);
    matrix.apply(z, imageOfZ);
    const double product = dotOf(timesWeights(weights, residual), imageOfZ);
    const double memory = previous > 0 ? product / previous : 0;
    direction.update(1, z, memory);
    image.update(1, imageOfZ, memory);
    const double length = product / dotOf(timesWeights(weights, image), image);
    if (!(length > 0)) {
      goOn(normOf(residual) / norm);
      return;
    }
    x.update(length, direction, 1);
    residual.update(-length, image, 1);
    previous = product;
  } while (goOn(normOf(residual) / norm));
}

}  // namespace MueLuAMGe
