#pragma once

// The stopping test of MueLuAMGe/Solve.hpp, and restarts on the true residual until it is met.

#include <deque>
#include <functional>
#include <optional>

#include "MueLuAMGe/SolveResult.hpp"
#include "solve/RowScales.hpp"

namespace MueLuAMGe {

/// Rounding alone may keep a residual this many times above the tolerance.
constexpr double kRoundingMargin = 100;

struct PassResult {
  int iterations = 0;
  Breakdown breakdown = Breakdown::none;
  std::vector<double> history{};  ///< estimates of |b - Ax| / |b| after each iteration; on rank 0
  bool gaveUp = false;
};

/// One run of a solver on A x = b. It gets x = 0, and its own word on convergence is not asked.
using Pass = std::function<PassResult(const OneColumn& b, OneColumn& x, const SolveLimits&)>;

/// Iterative refinement for one load, on the system without the rows that fix their unknown. All
/// calls are collective.
class Refinement {
 public:
  Refinement(const RowScales& rows, const OneColumn& b, double tolerance);

  /// Runs passes for as long as they help, until the test is met or the iterations number `last` in
  /// all. Where another solver may follow, `isTrial` keeps the solution from getting worse, and
  /// goes on at the rounding floor.
  void improve(const Pass& pass, int last, bool isTrial = false);

  bool converged() const { return now_.converged; }
  int iterations() const { return record_.iterations; }
  Breakdown breakdown() const { return record_.breakdown; }
  /// The relative residual that decides: the plain one, and once that passes, the scaled one.
  double residual() const { return now_.deciding; }

  /// The tolerance that the next pass gets.
  double aim() const { return aim_ / now_.deciding; }

  /// The system that the passes solve has these, up to a factor.
  const OneColumn& load() const { return load_; }
  const OneColumn& iterate() const { return now_.x; }

  /// Writes the solution of the given system.
  Convergence finish(OneColumn& x) const;

 private:
  struct Iterate {
    OneColumn x;
    OneColumn residual;  ///< what a further pass has to solve for
    double left = 1;     ///< its relative norm
    double plain = 1;
    double deciding = 1;
    bool passesPlainTest = false;
    bool converged = false;
  };

  Iterate judge(const OneColumn& x) const;
  double scaledResidual(const Iterate& iterate) const;

  const RowScales& rows_;
  double tolerance_;
  double aim_;  ///< the tolerance, or less if eliminating has made the load larger
  OneColumn given_;
  double givenUnit_;
  std::optional<OneColumn> fixedValues_;  ///< unless all are zero
  OneColumn load_;
  double loadUnit_ = 1;
  double loadNorm_;
  Iterate now_;
  Convergence record_;
};

/// Lets `improve` work on each column in turn, and sums the outcomes up in `result`. Given
/// `prepare`, columns are taken in groups of kWide, each of which it sees first.
void refineColumns(const RowScales& rows, const MultiVector& b, MultiVector& x, SolveLimits limits,
                   const std::function<void(Refinement&)>& improve, SolveResult& result,
                   const std::function<void(const std::deque<Refinement>&)>& prepare = {});

/// For one column and one solver.
Convergence solveToTolerance(const CrsMatrix& matrix, const OneColumn& b, OneColumn& x,
                             const Pass& pass, SolveLimits limits);

}  // namespace MueLuAMGe
