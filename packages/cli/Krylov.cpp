#include "cli/Krylov.hpp"

#include <BelosLinearProblem.hpp>
#include <BelosSolverFactory_Tpetra.hpp>
#include <cmath>
#include <sstream>

#include "MueLuAMGe/FlexibleCg.hpp"
#include "MueLuAMGe/KCycle.hpp"
#include "io/Scanner.hpp"

namespace MueLuAMGe::Cli {
namespace {

constexpr int kGmresRestart = 100;
/// The growth of the residual at which the cycle alone is given up.
constexpr double kDivergence = 1e12;

/// A multiple of the preconditioner that counts how often it is applied.
class WatchedCycle : public Operator {
 public:
  WatchedCycle(const Operator& cycle, std::function<void()> onCycle)
      : cycle_(cycle), onCycle_(std::move(onCycle)) {}

  Teuchos::RCP<const Map> getDomainMap() const override { return cycle_.getDomainMap(); }
  Teuchos::RCP<const Map> getRangeMap() const override { return cycle_.getRangeMap(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode = Teuchos::NO_TRANS,
             Scalar alpha = 1, Scalar beta = 0) const override {
    cycle_.apply(x, y, mode, alpha, beta);
    if (scale_ != 1) y.scale(scale_);
    ++count_;
    if (onCycle_) onCycle_();
  }

  /// Makes b^T M b = b^T b. Belos' MINRES compares the one norm with the other.
  void matchNorms(const Vector& b) {
    Vector image(b.getMap());
    cycle_.apply(b, image);
    if (const double product = b.dot(image); product > 0) scale_ = b.dot(b) / product;
  }
  int count() const { return count_; }
  bool varies() const { return isKCycle(cycle_); }

 private:
  const Operator& cycle_;
  std::function<void()> onCycle_;
  double scale_ = 1;
  mutable int count_ = 0;
};

PassResult runCycleAlone(const Operator& matrix, const WatchedCycle& cycle, const Vector& b,
                         Vector& x, const StoppingRule& stop) {
  const double loadNorm = b.norm2();
  Vector residual(b, Teuchos::Copy);
  Vector step(b.getMap());
  std::vector<double> history;
  while (cycle.count() < stop.maxIterations) {
    cycle.apply(residual, step);
    x.update(1, step, 1);
    matrix.apply(step, residual, Teuchos::NO_TRANS, -1, 1);
    const double left = residual.norm2() / loadNorm;
    if (std::isnan(left)) return {cycle.count(), Breakdown::kNotANumber, history};
    history.push_back(left);
    if (left <= stop.tolerance || left > kDivergence) break;
  }
  return {cycle.count(), Breakdown::kNone, history};
}

Teuchos::RCP<Belos::SolverManager<Scalar, MultiVector, Operator>> createBelosSolver(
    Krylov krylov, bool flexible, const StoppingRule& stop, Tpetra::global_size_t unknowns,
    std::ostream& log) {
  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", stop.tolerance);
  parameters->set("Maximum Iterations", stop.maxIterations);
  parameters->set("Output Stream", Teuchos::rcpFromRef(log));
  parameters->set("Verbosity", static_cast<int>(Belos::StatusTestDetails));
  parameters->set("Output Style", static_cast<int>(Belos::Brief));
  parameters->set("Output Frequency", 1);
  if (krylov == Krylov::kGmres) {
    parameters->set("Num Blocks",
                    static_cast<int>(std::min<Tpetra::global_size_t>(kGmresRestart, unknowns)));
    parameters->set("Maximum Restarts", stop.maxIterations);
  }
  registerFlexibleCg<Scalar, MultiVector, Operator>();
  const std::string name = krylov == Krylov::kFcg                 ? "Flexible CG"
                           : krylov == Krylov::kGmres && flexible ? "Flexible GMRES"
                                                                  : krylovName(krylov);
  return Belos::SolverFactory<Scalar, MultiVector, Operator>().create(name, parameters);
}

/// Its log, with lines such as "Iter 3, [ 1] : 2.5e-02", is the one way that all of Belos' solvers
/// have to report their residuals.
std::vector<double> historyInLog(const std::string& log) {
  std::vector<double> history;
  for (Scanner scanner(log, "Belos"); scanner.more();) {
    const std::string_view line = scanner.restOfLine();
    if (line.substr(0, 4) != "Iter") continue;
    const auto iteration = parseInteger(trimmed(line.substr(4, line.find(',') - 4)));
    const auto residual = parseReal(Scanner(line.substr(line.find(':') + 1), "Belos").word());
    if (residual && iteration > static_cast<std::int64_t>(history.size()))
      history.push_back(*residual);
  }
  return history;
}

/// Belos tells the causes apart only by its text, and MINRES loses even that. CG blames the matrix
/// for any negative step, which a negative r^T M r causes as well.
std::optional<Breakdown> recognizeBreakdown(Krylov krylov, const std::string& text) {
  const auto mentions = [&](const char* word) { return text.find(word) != std::string::npos; };
  if (mentions("NaN")) return Breakdown::kNotANumber;
  if (mentions("p^H*A*p")) return Breakdown::kIndefiniteMatrix;
  if (mentions("r^H*M*r") || krylov == Krylov::kMinres) return Breakdown::kIndefinitePreconditioner;
  return std::nullopt;
}

bool isNegativeOnResidual(const Operator& cycle, const Operator& matrix, const Vector& b,
                          const Vector& x) {
  Vector residual(b, Teuchos::Copy);
  matrix.apply(x, residual, Teuchos::NO_TRANS, -1, 1);
  Vector image(b.getMap());
  cycle.apply(residual, image);
  return residual.dot(image) < 0;
}

PassResult runBelos(Krylov krylov, const Operator& matrix, const WatchedCycle& cycle,
                    const Vector& b, Vector& x, const StoppingRule& stop) {
  Belos::LinearProblem<Scalar, MultiVector, Operator> problem(
      Teuchos::rcpFromRef(matrix), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setRightPrec(Teuchos::rcpFromRef(cycle));
  problem.setProblem();
  std::ostringstream log;
  const auto solver = createBelosSolver(krylov, cycle.varies(), stop, b.getGlobalLength(), log);
  solver->setProblem(Teuchos::rcpFromRef(problem));
  try {
    solver->solve();
  } catch (const std::exception& error) {
    std::optional<Breakdown> breakdown = recognizeBreakdown(krylov, error.what());
    if (!breakdown) throw;
    const int iterations = std::min(cycle.count(), stop.maxIterations);
    if (breakdown == Breakdown::kIndefiniteMatrix && isNegativeOnResidual(cycle, matrix, b, x)) {
      breakdown = Breakdown::kIndefinitePreconditioner;
    }
    return {iterations, *breakdown, historyInLog(log.str())};
  }
  return {solver->getNumIters(), Breakdown::kNone, historyInLog(log.str())};
}

}  // namespace

Krylov krylovFor(const Operator& preconditioner, const Options& options) {
  if (options.krylovGiven || !isKCycle(preconditioner)) return options.krylov;
  return Krylov::kFcg;
}

Pass krylovPass(Krylov krylov, const Operator& matrix, const Operator& preconditioner,
                const std::function<void()>& onCycle) {
  return [=, &matrix, &preconditioner](const Vector& b, Vector& x, const StoppingRule& stop) {
    WatchedCycle cycle(preconditioner, onCycle);
    if (krylov == Krylov::kNone) return runCycleAlone(matrix, cycle, b, x, stop);
    if (krylov == Krylov::kMinres) cycle.matchNorms(b);
    return runBelos(krylov, matrix, cycle, b, x, stop);
  };
}

}  // namespace MueLuAMGe::Cli
