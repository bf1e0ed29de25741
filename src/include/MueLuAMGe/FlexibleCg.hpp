#pragma once

// Flexible conjugate gradients (Notay, 2000) as a Belos solver, for a symmetric positive definite
// matrix and a preconditioner that varies from step to step, such as a K-cycle.

#include <BelosLinearProblem.hpp>
#include <BelosOutputManager.hpp>
#include <BelosSolverFactory.hpp>
#include <BelosSolverManager.hpp>
#include <BelosStatusTestCombo.hpp>
#include <BelosStatusTestGenResNorm.hpp>
#include <BelosStatusTestMaxIters.hpp>
#include <BelosStatusTestOutputFactory.hpp>
#include <Teuchos_TimeMonitor.hpp>
#include <algorithm>
#include <iostream>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace Detail {

/// The recurrence, on the one column that the problem currently names.
template <class Real, class MV, class OP>
class FlexibleCgIteration : public Belos::Iteration<Real, MV, OP> {
 public:
  using Problem = Belos::LinearProblem<Real, MV, OP>;

  FlexibleCgIteration(Problem& problem, Belos::StatusTest<Real, MV, OP>& test, int kept,
                      bool assertsDefinite)
      : problem_(problem), test_(test), directions_(kept + 1), assertsDefinite_(assertsDefinite) {}

  void initialize() override {
    residual_ = Vectors::CloneCopy(*problem_.getInitResVec(), problem_.getLSIndex());
    iterations_ = 0;
  }

  void iterate() override {
    while (test_.checkStatus(this) != Belos::Passed) step();
  }

  int getNumIters() const override { return iterations_; }
  void resetNumIters(int iterations) override { iterations_ = iterations; }
  Teuchos::RCP<const MV> getNativeResiduals(std::vector<Real>* /*norms*/) const override {
    return residual_;
  }
  Teuchos::RCP<MV> getCurrentUpdate() const override { return Teuchos::null; }
  const Problem& getProblem() const override { return problem_; }
  int getBlockSize() const override { return 1; }
  void setBlockSize(int /*size*/) override {}
  bool isInitialized() override { return !residual_.is_null(); }

 private:
  using Vectors = Belos::MultiVecTraits<Real, MV>;

  struct Direction {
    Teuchos::RCP<MV> vector;
    Teuchos::RCP<MV> image;  ///< under A
    Real energy = 0;
  };

  static Real product(const MV& x, const MV& y) {
    std::vector<Real> result(1);
    Vectors::MvDot(x, y, result);
    return result[0];
  }
  static void add(Real factor, const MV& x, MV& y) { Vectors::MvAddMv(factor, x, 1, y, y); }

  void precondition(MV& result, MV& spare) const {
    const bool both = problem_.isLeftPrec() && problem_.isRightPrec();
    if (problem_.isLeftPrec()) problem_.applyLeftPrec(*residual_, both ? spare : result);
    if (problem_.isRightPrec()) problem_.applyRightPrec(both ? spare : *residual_, result);
    if (!problem_.isLeftPrec() && !problem_.isRightPrec()) Vectors::Assign(*residual_, result);
  }

  void step() {
    const auto slots = static_cast<int>(directions_.size());
    Direction& next = directions_[iterations_ % slots];
    if (next.vector.is_null())
      next = {Vectors::Clone(*residual_, 1), Vectors::Clone(*residual_, 1)};
    precondition(*next.vector, *next.image);
    for (int k = std::max(0, iterations_ - slots + 1); k < iterations_; ++k) {
      const Direction& old = directions_[k % slots];
      add(-product(*next.vector, *old.image) / old.energy, *old.vector, *next.vector);
    }
    problem_.applyOp(*next.vector, *next.image);
    next.energy = product(*next.vector, *next.image);
    if (next.energy == 0 || (assertsDefinite_ && next.energy < 0)) {
      throw Belos::BelosError(
          "Flexible CG: p^H*A*p is not positive, so the matrix is not positive definite; use "
          "Flexible GMRES");
    }
    const Real length = product(*next.vector, *residual_) / next.energy;
    add(length, *next.vector, *problem_.getCurrLHSVec());
    add(-length, *next.image, *residual_);
    ++iterations_;
  }

  Problem& problem_;
  Belos::StatusTest<Real, MV, OP>& test_;
  std::vector<Direction> directions_;
  bool assertsDefinite_;
  Teuchos::RCP<MV> residual_;
  int iterations_ = 0;
};

}  // namespace Detail

/// Makes each direction A-orthogonal to the last "Num Blocks" ones. With a fixed preconditioner it
/// takes the steps of CG. The preconditioner may be set on either side, and the columns of a
/// problem are solved in turn. It takes any list that Belos' CG takes. Like that, it ignores
/// the names that getValidParameters() lacks, but lists them at the verbosity Belos::Warnings.
/// solve() throws Belos::BelosError if the matrix turns out not to be positive definite.
template <class Real, class MV, class OP>
class FlexibleCgSolMgr : public Belos::SolverManager<Real, MV, OP> {
 public:
  using Problem = Belos::LinearProblem<Real, MV, OP>;

  FlexibleCgSolMgr() = default;
  FlexibleCgSolMgr(const Teuchos::RCP<Problem>& problem,
                   const Teuchos::RCP<Teuchos::ParameterList>& parameters)
      : problem_(problem) {
    FlexibleCgSolMgr::setParameters(parameters);
  }

  Teuchos::RCP<Belos::SolverManager<Real, MV, OP>> clone() const override {
    return Teuchos::rcp(new FlexibleCgSolMgr);
  }
  std::string description() const override { return "MueLuAMGe::FlexibleCgSolMgr"; }

  const Problem& getProblem() const override { return *problem_; }
  void setProblem(const Teuchos::RCP<Problem>& problem) override { problem_ = problem; }
  void reset(const Belos::ResetType type) override {
    if ((type & Belos::Problem) != 0 && !problem_.is_null()) problem_->setProblem();
  }

  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters() const override {
    return defaults();
  }
  Teuchos::RCP<const Teuchos::ParameterList> getCurrentParameters() const override {
    return parameters_;
  }
  void setParameters(const Teuchos::RCP<Teuchos::ParameterList>& parameters) override {
    if (parameters.is_null()) return;
    Teuchos::ParameterList given = *parameters;
    takeAsInt<Belos::MsgType>(given, "Verbosity");
    takeAsInt<Belos::OutputType>(given, "Output Style");
    if (given.isType<double>("Convergence Tolerance"))
      given.set("Convergence Tolerance",
                static_cast<Real>(given.get<double>("Convergence Tolerance")));
    if (given.isParameter("Residual Scaling"))
      given.set("Implicit Residual Scaling", given.get<std::string>("Residual Scaling"));
    if (given.get("Num Blocks", parameters_->get<int>("Num Blocks")) < 1)
      throw InputError(
          "\"Num Blocks\" counts the directions that flexible CG keeps; give 1 or more");
    parameters_->setParameters(given);
  }

  /// Of the column that took the most.
  int getNumIters() const override { return iterations_; }
  Real achievedTol() const override { return achieved_; }
  bool isLOADetected() const override { return false; }

  Belos::ReturnType solve() override {
    if (problem_.is_null() || !problem_->isProblemSet())
      throw InputError("flexible CG has no problem to solve; call the problem's setProblem()");
    Teuchos::ParameterList& list = *parameters_;
    const auto limit = Teuchos::rcp(
        new Belos::StatusTestMaxIters<Real, MV, OP>(list.get<int>("Maximum Iterations")));
    const auto norm = Teuchos::rcp(new Belos::StatusTestGenResNorm<Real, MV, OP>(
        list.get<Real>("Convergence Tolerance"), 1,
        list.get<bool>("Show Maximum Residual Norm Only")));
    norm->defineScaleForm(
        Belos::convertStringToScaleType(list.get<std::string>("Implicit Residual Scaling")),
        Belos::TwoNorm);
    using Either = Belos::StatusTestCombo<Real, MV, OP>;
    const auto either = Teuchos::rcp(new Either(Either::OR, limit, norm));
    const auto printer = Teuchos::rcp(new Belos::OutputManager<Real>(
        list.get<int>("Verbosity"), list.get<Teuchos::RCP<std::ostream>>("Output Stream")));
    const auto test = Belos::StatusTestOutputFactory<Real, MV, OP>(list.get<int>("Output Style"))
                          .create(printer, either, list.get<int>("Output Frequency"),
                                  Belos::Passed + Belos::Failed + Belos::Undefined);
    test->setSolverDesc(" Flexible CG ");
    const auto valid = defaults();
    for (const auto& entry : list) {
      if (!valid->isParameter(entry.first))
        printer->stream(Belos::Warnings) << "Flexible CG ignores \"" << entry.first << "\"\n";
    }
    const Teuchos::TimeMonitor timer(*Teuchos::TimeMonitor::getNewCounter(
        list.get<std::string>("Timer Label") + ": FlexibleCgSolMgr total solve time"));

    Detail::FlexibleCgIteration<Real, MV, OP> iteration(
        *problem_, *test, list.get<int>("Num Blocks"),
        list.get<bool>("Assert Positive Definiteness"));
    bool converged = true;
    iterations_ = 0;
    achieved_ = 0;
    const int columns = Belos::MultiVecTraits<Real, MV>::GetNumberVecs(*problem_->getRHS());
    for (int column = 0; column < columns; ++column) {
      problem_->setLSIndex({column});
      test->resetNumCalls();
      iteration.initialize();
      iteration.iterate();
      problem_->setCurrLS();
      converged = converged && norm->getStatus() == Belos::Passed;
      iterations_ = std::max(iterations_, iteration.getNumIters());
      achieved_ = std::max(achieved_, (*norm->getTestValue())[column]);
    }
    either->print(printer->stream(Belos::FinalSummary));
    return converged ? Belos::Converged : Belos::Unconverged;
  }

 private:
  static Teuchos::RCP<Teuchos::ParameterList> defaults() {
    const auto list = Teuchos::parameterList();
    list->set("Convergence Tolerance", static_cast<Real>(1e-8), "On the scaled residual norm.")
        .set("Maximum Iterations", 1000, "For each column.")
        .set("Num Blocks", 1, "The earlier directions that a new one is made orthogonal to.")
        .set("Implicit Residual Scaling", "Norm of Initial Residual", "Or Norm of RHS, or None.")
        .set("Residual Scaling", "Norm of Initial Residual", "Another name for the same.")
        .set("Assert Positive Definiteness", true)
        .set("Show Maximum Residual Norm Only", false)
        .set("Timer Label", "Belos")
        .set("Verbosity", static_cast<int>(Belos::Errors))
        .set("Output Style", static_cast<int>(Belos::General))
        .set("Output Frequency", -1)
        .set("Output Stream", Teuchos::rcpFromRef(std::cout));
    // Those of Belos' CG solvers that mean nothing here, for callers that validate their list.
    const char* const unused = "Has no effect.";
    list->set("Block Size", 1, unused)
        .set("Adaptive Block Size", true, unused)
        .set("Deflation Quorum", 1, unused)
        .set("Estimate Condition Number", false, unused)
        .set("Fold Convergence Detection Into Allreduce", false, unused)
        .set("Use Single Reduction", false, unused)
        .set("Orthogonalization", "ICGS", unused)
        .set("Orthogonalization Constant", static_cast<Real>(-1), unused)
        .set("Residual Norm", "TwoNorm", unused);
    return list;
  }

  /// Belos takes some parameters as an int or as an enumerator.
  template <class Enum>
  static void takeAsInt(Teuchos::ParameterList& list, const std::string& name) {
    if (list.isType<Enum>(name)) list.set(name, static_cast<int>(list.get<Enum>(name)));
  }

  Teuchos::RCP<Problem> problem_;
  Teuchos::RCP<Teuchos::ParameterList> parameters_ = defaults();
  int iterations_ = 0;
  Real achieved_ = 0;
};

/// Lets Belos::SolverFactory create "Flexible CG".
template <class Real, class MV, class OP>
void registerFlexibleCg() {
  Belos::Impl::registerSolverSubclassForTypes<FlexibleCgSolMgr<Real, MV, OP>, Real, MV, OP>(
      "FLEXIBLE CG");
}

}  // namespace MueLuAMGe
