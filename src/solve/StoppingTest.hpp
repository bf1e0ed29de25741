#pragma once

// The test of MueLuAMGe/Solve.hpp: each part of the system must be solved as if it stood alone, and
// the forces of the other parts were its load.

#include <optional>

#include "solve/RowScales.hpp"

namespace MueLuAMGe {

/// The share of a load that may be unbalanced because the data have only seven digits.
constexpr double kImbalanceOfRounding = 5e-7;

/// The parts that fail a test.
struct Shortfall {
  OneColumn residual;  ///< on them, and zero elsewhere
  double norm = 0;     ///< of that, weighted; 0 if all parts pass
  double worst = 0;    ///< the largest of their relative residuals
  double aim = 1;      ///< the factor by which `norm` must fall
};

/// The test for one approximate solution x of A x = b. `rows` must outlive it. All calls are
/// collective.
class StoppingTest {
 public:
  StoppingTest(const RowScales& rows, const OneColumn& b, const OneColumn& x);

  /// x with zeros on the parts on which nothing acts; nothing if it has them already.
  std::optional<OneColumn> withIdlePartsAtRest() const;

  /// A residual that rounding explains passes only where a solver has been asked for less, since a
  /// smooth error can hide under it. `asked` is that weighted norm for each row.
  Shortfall ofResidual(const OneColumn& residual, double tolerance,
                       const std::vector<double>& asked);

  /// For a load that no solution can balance. What rounding explains passes, and more of it if
  /// the matrix `isRounded` to few digits.
  Shortfall ofImbalance(const OneColumn& imbalance, double tolerance, bool isRounded);

  /// The plain norm of the residual that rounding in A x explains.
  double roundingFloor();

  /// The share by which rounding A's entries may change the work of a part's load; 0 unless a part
  /// has passed by rounding alone. Near 1, the matrix cannot be told from a singular one.
  double uncertainty();

  /// The largest relative error of a part, given what a preconditioner makes of the residual.
  double estimatedError(const OneColumn& residual, const OneColumn& correction) const;

 private:
  struct Partition {
    const Parts& parts;
    std::vector<double> forces;  ///< of the other parts on each row, in magnitude; may be empty
    std::vector<double> loads;   ///< of each part
    std::vector<double> scales = {};  ///< by which its residual is measured
  };

  std::vector<double> normsOn(const Parts& parts, const std::vector<double>& load) const;
  std::vector<double> scalesOf(const Partition& partition) const;
  OneColumn amplitudesOn(const Parts& parts) const;
  const std::vector<double>& sizes();
  template <class Excuses>
  Shortfall shortfall(const OneColumn& residual, double allowed, const Excuses& excuses);

  const RowScales& rows_;
  OneColumn solution_;
  std::vector<double> b_;
  std::vector<double> x_;
  std::vector<double> weights_;  ///< times a factor that keeps squares from overflowing
  double factor_;
  std::vector<Partition> partitions_;
  std::optional<std::vector<double>> sizes_;  ///< |A| |x|
  bool needsRounding_ = false;
};

}  // namespace MueLuAMGe
