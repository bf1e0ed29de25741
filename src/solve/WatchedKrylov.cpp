#include "solve/WatchedKrylov.hpp"

#include <BelosBlockGmresIter.hpp>
#include <BelosDGKSOrthoManager.hpp>
#include <BelosTpetraAdapter.hpp>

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

}  // namespace

// Belos' solver managers cannot be told to give up, so this drives the iteration itself.
void runGmres(const Operator& matrix, const Operator& preconditioner, const MultiVector& b,
              MultiVector& x, int length, const Watcher& goOn) {
  using Teuchos::rcp;
  const double norm = normOf(b);
  const auto start = rcp(new MultiVector(b, Teuchos::Copy));
  start->scale(1 / norm);
  const auto problem = rcp(new Belos::LinearProblem<Scalar, MultiVector, Operator>(
      Teuchos::rcpFromRef(matrix), Teuchos::rcpFromRef(x), start));
  problem->setRightPrec(Teuchos::rcpFromRef(preconditioner));
  problem->setInitResVec(start);
  problem->setProblem();
  problem->setLSIndex({0});
  Teuchos::ParameterList parameters;
  parameters.set("Num Blocks",
                 static_cast<int>(std::min<Tpetra::global_size_t>(length, b.getGlobalLength())));
  Belos::BlockGmresIter<Scalar, MultiVector, Operator> gmres(
      problem, rcp(new Belos::OutputManager<Scalar>), rcp(new WatchingTest(goOn)),
      rcp(new Belos::DGKSOrthoManager<Scalar, MultiVector, Operator>), parameters);
  Belos::GmresIterationState<Scalar, MultiVector> state;
  state.V = start;
  const auto first = rcp(new Teuchos::SerialDenseMatrix<int, Scalar>(1, 1));
  (*first)(0, 0) = 1;
  state.z = first;
  state.curDim = 0;
  gmres.initializeGmres(state);
  try {
    gmres.iterate();
  } catch (const Belos::GmresIterationOrthoFailure&) {
    goOn(0);  // the Krylov space is exhausted; the true residual will tell with what result
  }
  const auto update = gmres.getCurrentUpdate();
  preconditioner.apply(update.is_null() ? *start : *update, x);
  x.scale(norm);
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
