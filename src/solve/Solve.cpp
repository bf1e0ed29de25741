#include "MueLuAMGe/Solve.hpp"

#include "MueLuAMGe/KCycle.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "cycle/WideMatrix.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "solve/Diagnosis.hpp"
#include "solve/Krylov.hpp"
#include "solve/Rescue.hpp"

namespace MueLuAMGe {
namespace {

/// The method and preconditioner of a solve, which may each change once. All calls are collective.
class WatchedSolver {
 public:
  WatchedSolver(const RowScales& rows, const Operator& preconditioner, const SolveOptions& options)
      : rows_(rows),
        matrix_(rows.matrix()),
        options_(options),
        ours_(dynamic_cast<const HierarchyOperator*>(&preconditioner)),
        preconditioner_(Teuchos::rcpFromRef(preconditioner)),
        control_{options.onIteration} {
    const auto* multigrid = dynamic_cast<const MueLuOperator*>(&preconditioner);
    const bool isSymmetric = multigrid != nullptr && !multigrid->GetHierarchy().is_null()
                                 ? report(*multigrid).isSymmetric
                                 : rows.isSymmetric();
    const bool isAutomatic = options.method == KrylovMethod::automatic;
    const bool isIndefinite = isAutomatic && ours_ != nullptr && ours_->allowsIndefinite();
    result.method = isIndefinite ? KrylovMethod::gmres
                                 : chooseMethod(options.method, isSymmetric,
                                                isKCycle(preconditioner), options.names);
    mayChange_ = isAutomatic && result.method != KrylovMethod::gmres;
    mayRescue_ = options.mayRescue && isAutomatic && !isIndefinite && ours_ != nullptr &&
                 ours_->setup() && ours_->setup()->rules() && (isSymmetric || !ours_->isKCycle()) &&
                 ours_->GetHierarchy()->GetGlobalNumLevels() > 1;
    if (mayRescue_) {
      control_.givesUp = [this](const PassResult& soFar, const SolveLimits& aim) {
        using namespace Tuning::Net;
        return mayRescue_ ? isOutOfReach(soFar, aim, kEarliest, 1)
                          : isOutOfReach(soFar, aim, kEarliestEnd, kAllowanceAtEnd);
      };
    }
    findMotions();
  }
  WatchedSolver(const WatchedSolver&) = delete;
  WatchedSolver& operator=(const WatchedSolver&) = delete;

  void solve(const MultiVector& b, MultiVector& x) {
    ColumnWork work;
    work.improve = [&](std::deque<Refinement>& group) { improve(group); };
    work.explain = [&](const Refinement& column) {
      return explainFailure(rows_, *preconditioner_, result.method, broken_ ? *broken_ : column,
                            options_);
    };
    work.preconditioner = [&]() -> const Operator& { return *preconditioner_; };
    if (result.method == KrylovMethod::cg && b.getNumVectors() >= kFewestTogether && !motions_ &&
        ours_ != nullptr && ours_->takesColumnsTogether())
      work.groupSize = kWide;
    refineColumns(rows_, b, x, {options_.tolerance, options_.maxIterations}, work, result);
    addWarnings(motions_.get(), result);
  }

  SolveResult result;

 private:
  Pass passBy(KrylovMethod method, const KrylovControl& control) const {
    return belosPass(method, matrix_, *preconditioner_, control);
  }

  void findMotions() {
    motions_ =
        FreeMotions::find(rows_, *preconditioner_, passBy(result.method, {control_.onCycle}));
    pass_ = passBy(result.method, control_);
  }

  void improve(std::deque<Refinement>& group) {
    const int last = options_.maxIterations;
    const std::vector<Pass> passes =
        startTogether(group, rows_.matrix(), *preconditioner_, last, control_, pass_);
    for (std::size_t k = 0; k < group.size(); ++k) {
      Refinement& column = group[k];
      const bool couldRescue = mayRescue_;
      column.improve(passes[k], last, motions_);
      if (column.breakdown() != Breakdown::none && !column.isSolved() &&
          std::exchange(mayChange_, false))
        changeToGmres(column);
      if (column.isSolved() || !column.hasGivenUp()) continue;
      if (std::exchange(mayRescue_, false)) rescue(column);
      if (couldRescue || group.size() > 1) column.improve(pass_, last, motions_);
    }
  }

  /// Rounded entries leave a floating body slightly indefinite, which GMRES does not mind.
  void changeToGmres(Refinement& column) {
    broken_.emplace(column);
    auto found = FreeMotions::find(rows_, *preconditioner_,
                                   passBy(KrylovMethod::gmres, {control_.onCycle}), true);
    if (!found && !column.hasBrokenDownOnRounding()) return;
    motions_ = std::move(found);  // those that CG has found may be as broken as it is
    column.improve(pass_ = passBy(KrylovMethod::gmres, control_), options_.maxIterations, motions_);
    if (!column.isSolved()) return;
    result.method = KrylovMethod::gmres;
    broken_.reset();
  }

  void rescue(const Refinement& column) {
    const std::optional<Rescue> found = rescueOf(rows_.matrix(), *ours_);
    if (!found) return;
    preconditioner_ = found->preconditioner;
    result.rescue = found->strategy;
    result.warnings.push_back("after " + std::to_string(column.iterations()) +
                              " iterations the tolerance was out of reach, so " + found->advice);
    broken_.reset();
    // Smoothing changes nothing about the motions that the hierarchy has found.
    const auto known = motions_;
    findMotions();
    if (!motions_) motions_ = known;
  }

  const RowScales& rows_;
  WideMatrix matrix_;
  const SolveOptions& options_;
  const HierarchyOperator* ours_;
  RCP<const Operator> preconditioner_;
  KrylovControl control_;
  Pass pass_;
  std::shared_ptr<const FreeMotions> motions_;
  bool mayChange_;
  bool mayRescue_;
  std::optional<Refinement> broken_;  ///< by CG, where GMRES did no better
};

}  // namespace

SolveResult solve(const CrsMatrix& matrix, const Operator& preconditioner, const MultiVector& b,
                  MultiVector& x, const SolveOptions& options) {
  const RowScales rows(matrix);
  if (!preconditioner.getDomainMap()->isSameAs(*matrix.getRowMap()))
    throw InputError("the preconditioner is not on the row map of the matrix; create a new one");
  WatchedSolver solver(rows, preconditioner, options);
  solver.solve(b, x);
  return solver.result;
}

SolveResult solve(const CrsMatrix& matrix, const OwnSolver& solver, const MultiVector& b,
                  MultiVector& x, SolveLimits limits) {
  const Pass pass = [&](const OneColumn& load, OneColumn& y, const SolveLimits& aim) {
    return PassResult{solver(load, y, aim)};
  };
  const RowScales rows(matrix);
  SolveResult result;
  const ColumnWork work{
      [&](std::deque<Refinement>& one) { one[0].improve(pass, limits.maxIterations); },
      [&](const Refinement& column) {
        return explainOutcome(rows, column, {limits.tolerance, limits.maxIterations});
      }};
  refineColumns(rows, b, x, limits, work, result);
  addWarnings(nullptr, result);
  return result;
}

}  // namespace MueLuAMGe
