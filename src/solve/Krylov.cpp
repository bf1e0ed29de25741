#include "solve/Krylov.hpp"

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosSolverFactory_Tpetra.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iomanip>
#include <sstream>

#include "MueLuAMGe/FlexibleCg.hpp"
#include "MueLuAMGe/KCycle.hpp"
#include "cycle/BlockCycle.hpp"
#include "solve/LoadBlock.hpp"
#include "solve/WideMatrix.hpp"

namespace MueLuAMGe {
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
    if (isSolved(x)) {
      y.update(alpha, x, beta);
      return;
    }
    cycle_.apply(x, y, mode, alpha, beta);
    if (scale_ != 1) y.scale(scale_);
    ++count_;
    if (onCycle_) onCycle_();
  }

  /// Makes b^T M b = b^T b. Belos' MINRES compares the one norm with the other.
  void matchNorms(const OneColumn& b) {
    if (const double product = b.dot(applied(cycle_, b)); product > 0) scale_ = b.dot(b) / product;
  }
  /// Belos' CG preconditions each residual before it tests it, and so the last one in vain.
  void spareLastResidual(const MultiVector& b, double tolerance) {
    constexpr double kSurelyBelow = 0.999;
    solvedBelow_ = normsOf(b);
    for (double& norm : solvedBelow_) norm *= kSurelyBelow * tolerance;
  }
  int count() const { return count_; }
  bool varies() const { return isKCycle(cycle_); }

 private:
  bool isSolved(const MultiVector& residual) const {
    return residual.getNumVectors() == solvedBelow_.size() &&
           std::equal(solvedBelow_.begin(), solvedBelow_.end(), normsOf(residual).begin(),
                      std::greater<>());
  }

  const Operator& cycle_;
  std::vector<double> solvedBelow_;
  std::function<void()> onCycle_;
  double scale_ = 1;
  mutable int count_ = 0;
};

PassResult runCycleAlone(const Operator& matrix, const WatchedCycle& cycle, const OneColumn& b,
                         OneColumn& x, const SolveLimits& stop) {
  const double loadNorm = b.norm2();
  OneColumn residual(b, Teuchos::Copy);
  OneColumn step(b.getMap());
  std::vector<double> history;
  while (cycle.count() < stop.maxIterations) {
    cycle.apply(residual, step);
    x.update(1, step, 1);
    matrix.apply(step, residual, Teuchos::NO_TRANS, -1, 1);
    const double left = residual.norm2() / loadNorm;
    if (std::isnan(left)) return {cycle.count(), Breakdown::notANumber, history};
    history.push_back(left);
    if (left <= stop.tolerance || left > kDivergence) break;
  }
  return {cycle.count(), Breakdown::none, history};
}

Teuchos::RCP<Teuchos::ParameterList> belosParameters(const SolveLimits& stop, std::ostream& log) {
  auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", stop.tolerance);
  parameters->set("Maximum Iterations", stop.maxIterations);
  parameters->set("Output Stream", Teuchos::rcpFromRef(log));
  parameters->set("Verbosity", static_cast<int>(Belos::StatusTestDetails));
  parameters->set("Output Style", static_cast<int>(Belos::Brief));
  parameters->set("Output Frequency", 1);
  return parameters;
}

Teuchos::RCP<Belos::SolverManager<Scalar, MultiVector, Operator>> createBelosSolver(
    KrylovMethod method, bool flexible, const SolveLimits& stop, const MultiVector& b,
    std::ostream& log) {
  const auto parameters = belosParameters(stop, log);
  if (method == KrylovMethod::gmres) {
    parameters->set("Num Blocks", static_cast<int>(std::min<Tpetra::global_size_t>(
                                      kGmresRestart, b.getGlobalLength())));
    parameters->set("Maximum Restarts", stop.maxIterations);
  }
  registerFlexibleCg<Scalar, MultiVector, Operator>();
  const std::string name = method == KrylovMethod::flexibleCg          ? "Flexible CG"
                           : method == KrylovMethod::gmres && flexible ? "Flexible GMRES"
                                                                       : nameOf(method);
  return Belos::SolverFactory<Scalar, MultiVector, Operator>().create(name, parameters);
}

/// Its log, with lines such as "Iter 3, [ 1] : 2.5e-02", is the one way that all of Belos' solvers
/// have to report their residuals. Each further column adds a line "[ 2] : 1.1e-02".
std::vector<double> historyInLog(const std::string& log, std::size_t column = 0) {
  std::vector<double> history;
  std::istringstream lines(log);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string word;
    std::size_t iteration = 0;
    double residual = 0;
    if (!(words >> std::setw(4) >> word >> iteration) || word != "Iter") continue;
    for (std::size_t k = 0; k < column && std::getline(lines, line); ++k) words.str(line);
    if (std::getline(words, word, ':') >> residual && iteration > history.size())
      history.push_back(residual);
  }
  return history;
}

/// Belos tells the causes apart only by its text, and MINRES loses even that. CG blames the matrix
/// for any negative step, which a negative r^T M r causes as well.
std::optional<Breakdown> recognizeBreakdown(KrylovMethod method, const std::string& text) {
  const auto mentions = [&](const char* word) { return text.find(word) != std::string::npos; };
  if (mentions("NaN")) return Breakdown::notANumber;
  if (mentions("p^H*A*p")) return Breakdown::indefiniteMatrix;
  if (mentions("r^H*M*r") || method == KrylovMethod::minres)
    return Breakdown::indefinitePreconditioner;
  return std::nullopt;
}

/// Returns the number of iterations.
template <class Columns>
int iterate(Belos::SolverManager<Scalar, Columns, Operator>& solver, const Operator& matrix,
            const Operator& cycle, const Columns& b, Columns& x) {
  Belos::LinearProblem<Scalar, Columns, Operator> problem(
      Teuchos::rcpFromRef(matrix), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setRightPrec(Teuchos::rcpFromRef(cycle));
  problem.setInitResVec(Teuchos::rcp(new Columns(b, Teuchos::Copy)));  // saves A times 0
  problem.setProblem();
  solver.setProblem(Teuchos::rcpFromRef(problem));
  solver.solve();
  return solver.getNumIters();
}

PassResult runBelos(KrylovMethod method, const Operator& matrix, WatchedCycle& cycle,
                    const OneColumn& b, OneColumn& x, const SolveLimits& stop) {
  std::ostringstream log;
  try {
    if (method == KrylovMethod::cg) cycle.spareLastResidual(b, stop.tolerance);
    const int iterations = iterate<MultiVector>(
        *createBelosSolver(method, cycle.varies(), stop, b, log), matrix, cycle, b, x);
    return {iterations, Breakdown::none, historyInLog(log.str())};
  } catch (const std::exception& error) {
    std::optional<Breakdown> breakdown = recognizeBreakdown(method, error.what());
    if (!breakdown) throw;
    const int iterations = std::min(cycle.count(), stop.maxIterations);
    const OneColumn residual = residualOf(matrix, b, x);
    if (breakdown == Breakdown::indefiniteMatrix && residual.dot(applied(cycle, residual)) < 0)
      breakdown = Breakdown::indefinitePreconditioner;
    return {iterations, *breakdown, historyInLog(log.str())};
  }
}

}  // namespace

KrylovMethod chooseMethod(KrylovMethod wanted, bool isSymmetric, bool isKCycle) {
  if (wanted == KrylovMethod::automatic) {
    if (!isSymmetric) return KrylovMethod::gmres;
    return isKCycle ? KrylovMethod::flexibleCg : KrylovMethod::cg;
  }
  if (!isSymmetric && (wanted == KrylovMethod::cg || wanted == KrylovMethod::flexibleCg ||
                       wanted == KrylovMethod::minres))
    throw InputError("the matrix is not symmetric, which " + nameOf(wanted) + " needs; try GMRES");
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
  std::ostringstream log;
  int iterations = 0;
  try {
    WatchedCycle cycle(preconditioner, onCycle);
    cycle.spareLastResidual(b, stop.tolerance);
    const auto parameters = belosParameters(stop, log);
    // Belos would start the other columns afresh each time that one has converged.
    parameters->set("Deflation Quorum", static_cast<int>(open.size()));
    Belos::PseudoBlockCGSolMgr<Scalar, LoadBlock, Operator> solver;
    solver.setParameters(parameters);
    iterations = iterate<LoadBlock>(solver, WideMatrix(matrix), cycle, b, x);
  } catch (const std::exception& error) {
    if (!recognizeBreakdown(KrylovMethod::cg, error.what())) throw;
    return;
  }
  for (std::size_t k = 0; k < open.size(); ++k)
    outcomes_[open[k]] = {x.getVector(k),
                          {iterations, Breakdown::none, historyInLog(log.str(), k)}};
}

Pass PassesTogether::passOf(const Refinement& column, Pass pass) {
  return [this, &column, pass = std::move(pass)](const OneColumn& b, OneColumn& x,
                                                 const SolveLimits& stop) {
    const auto outcome = outcomes_.extract(&column);
    if (outcome.empty()) return pass(b, x, stop);
    x.update(b.normInf() / column.load().normInf(), *outcome.mapped().x, 0);
    return outcome.mapped().result;
  };
}

Pass belosPass(KrylovMethod method, const Operator& matrix, const Operator& preconditioner,
               const std::function<void()>& onCycle) {
  return [=, &matrix, &preconditioner](const OneColumn& b, OneColumn& x, const SolveLimits& stop) {
    WatchedCycle cycle(preconditioner, onCycle);
    if (method == KrylovMethod::none) return runCycleAlone(matrix, cycle, b, x, stop);
    if (method == KrylovMethod::minres) cycle.matchNorms(b);
    return runBelos(method, matrix, cycle, b, x, stop);
  };
}

}  // namespace MueLuAMGe
