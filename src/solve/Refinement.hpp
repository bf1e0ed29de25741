#pragma once

// Restarts on the true residual, until the stopping test of MueLuAMGe/Solve.hpp is met.

#include <deque>
#include <optional>

#include "solve/FreeMotions.hpp"
#include "solve/StoppingTest.hpp"

namespace MueLuAMGe {

/// Iterative refinement for one load, on the system without the rows that fix their unknown. All
/// calls are collective.
class Refinement {
 public:
  Refinement(const RowScales& rows, const OneColumn& b, double tolerance);

  /// Runs passes for as long as they help, until the test is met or the iterations number `last` in
  /// all. Where another solver may follow, `isTrial` keeps the solution from getting worse.
  void improve(const Pass& pass, int last, std::shared_ptr<const FreeMotions> motions = nullptr,
               bool isTrial = false);

  bool converged() const { return isSolved() && !isSingular(); }
  /// All that an iteration can do is done. The system may still have no solution.
  bool isSolved() const { return now_.isSolved; }
  /// It is solved but for a load on a free motion, or by a motion that is free within rounding.
  bool isSingular() const;
  /// That load, if there is one.
  const std::optional<OneColumn>& imbalance() const { return now_.imbalance; }

  /// A motion has a small negative energy, which was put down to rounding.
  bool hasNegativeEnergy() const { return now_.isRounded; }

  int iterations() const { return record_.iterations; }
  Breakdown breakdown() const { return record_.breakdown; }
  /// The last pass has ended since it would not reach its aim.
  bool hasGivenUp() const { return hasGivenUp_; }
  /// CG has broken down on a vector whose energy rounded entries may have made negative.
  bool hasBrokenDownOnRounding() const;
  /// The relative residual that decides: that of the worst part that fails, or else the plain one.
  double residual() const { return now_.deciding; }

  /// The tolerance that the next pass gets.
  double aim() const { return now_.open.aim; }

  /// The system that the passes solve has these, up to a factor.
  const OneColumn& load() const { return load_; }
  const OneColumn& iterate() const { return now_.x; }
  const OneColumn& remainder() const { return now_.residual; }

  /// Writes the solution of the given system. `correction` is what a preconditioner makes of
  /// remainder(); without it, the error is estimated by the residual.
  Convergence finish(OneColumn& x, const OneColumn* correction = nullptr) const;

 private:
  struct Iterate {
    OneColumn x;
    OneColumn residual;         ///< without its work on the motions
    std::vector<double> asked;  ///< as in StoppingTest::ofResidual()
    Shortfall open;             ///< what a further pass has to solve for
    std::shared_ptr<StoppingTest> test = nullptr;
    double plain = 1;
    double deciding = 1;
    double uncertainty = 0;
    double uncertaintyOfMotions = 0;
    int freeMotions = 0;
    bool isRounded = false;
    bool partsPass = false;
    bool isSolved = false;
    std::optional<OneColumn> imbalance = std::nullopt;
  };

  Iterate judge(OneColumn x, std::vector<double> asked) const;
  void settleMotions(Iterate& iterate) const;
  std::vector<double> askedAfterPass() const;

  const RowScales& rows_;
  double tolerance_;
  double plainTolerance_;  ///< less, if eliminating has made the load larger
  OneColumn given_;
  double givenUnit_;
  std::optional<OneColumn> fixedValues_;  ///< unless all are zero
  OneColumn load_;
  double loadUnit_ = 1;
  double loadNorm_;
  std::shared_ptr<const FreeMotions> motions_;
  Iterate now_;
  Convergence record_;
  std::optional<OneColumn> culprit_;
  bool hasGivenUp_ = false;
};

struct Diagnosis {
  Failure cause = Failure::none;
  std::string text = {};
};

/// How the columns of a solve are worked on.
struct ColumnWork {
  std::function<void(std::deque<Refinement>& group)> improve;
  std::function<Diagnosis(const Refinement&)> explain;  ///< is asked of the first that fails
  /// Gives the preconditioner in use, for an estimate of the errors. May be empty.
  std::function<const Operator&()> preconditioner = {};
  std::size_t groupSize = 1;
};

/// Improves each group of columns in turn, and sums the outcomes up in `result`.
void refineColumns(const RowScales& rows, const MultiVector& b, MultiVector& x, SolveLimits limits,
                   const ColumnWork& work, SolveResult& result);

}  // namespace MueLuAMGe
