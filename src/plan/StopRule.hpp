#pragma once

// Where a hierarchy ends: at the user's limits or where factoring is better than going on. All
// calls on a matrix are collective.

#include <functional>
#include <optional>

#include "MueLuAMGe/Types.hpp"
#include "direct/SparseSolver.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/spaces/bases/MultigridCost.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"

namespace MueLuAMGe {

struct LevelLimits {
  int maxLevels;
  GlobalIndex maxCoarseSize;

  bool isCoarsest(int level, std::size_t rows) const {
    return level + 1 >= maxLevels || static_cast<GlobalIndex>(rows) <= maxCoarseSize;
  }
};

/// When a level above those limits may be factored.
struct StopOptions {
  bool automatic = false;  ///< where that is cheaper, and not only where smoothing would fail
  double megabytes = 0;    ///< the most for such a factor; 0 if the list has no solver for it
  double lossBelow = 0;    ///< in seconds, if the first coarse level or a plain one is coarsened
};

/// Why a hierarchy ends above its limits.
struct Stop {
  enum class Cause { cheaper, unsmoothable, convective };

  Cause cause;
  double megabytes = 0;  ///< of the factor, if it is cheaper
};

/// A level's matrix, ready to be factored.
struct Analysis {
  /// The user's matrix, with what its checks have found.
  Analysis(const CrsMatrix& matrix, const CheckedRows& checked, bool indefinite);
  /// A coarse one. `product` is what made it, if known.
  Analysis(const CrsMatrix& matrix, const GalerkinProduct* product, bool indefinite);

  std::vector<double> magnitudes;  ///< of the rows; empty for the matrix's own diagonal
  std::vector<std::string> warnings;
  bool isSymmetric = true;
  std::shared_ptr<SparseSolver> solver;
};

inline LevelSize sizeOf(const CrsMatrix& matrix) {
  return {static_cast<double>(matrix.getGlobalNumRows()),
          static_cast<double>(matrix.getGlobalNumEntries())};
}

/// For a comparison with multigrid on as many ranks. Ordering runs on one rank, so a share of the
/// work does not shrink with more, as multigrid's does.
double secondsOfDirectSolve(const FactorCost& cost, int ranks, double cycles);

/// What multigrid loses to the fill that the longest row causes.
double secondsForLongestRow(const SparseRows& matrix);

/// Weighs factoring one matrix against multigrid. It estimates the factor three times, each more
/// exactly and at more cost than the last, and gives up as soon as factoring has lost. It may be
/// asked again once more is known of multigrid.
class DirectSolveBid {
 public:
  /// The factor may take so many `megabytes`. An entry of the pattern, which must outlive this,
  /// stands for a block of about that size.
  DirectSolveBid(const SparseRows& pattern, double blockSize, double megabytes,
                 std::function<Analysis()> analyse)
      : pattern_(pattern),
        blockSize_(blockSize),
        megabytes_(megabytes),
        analyse_(std::move(analyse)) {}

  /// It is analysed if its estimates are within `roughness` times multigrid's cost.
  std::optional<Stop> against(const MultigridCost& multigrid,
                              double roughness = Tuning::Stopping::kRoughness);

  /// Once it has won.
  Analysis takeAnalysis() { return std::move(analysis_.value()); }

  /// If it has lost for lack of memory alone, what it would take.
  double missedMegabytes() const { return missedMegabytes_; }

 private:
  const SparseRows& pattern_;
  double blockSize_;
  double megabytes_;
  std::function<Analysis()> analyse_;
  std::optional<FactorCost> least_;
  std::optional<FactorCost> rough_;
  std::optional<Analysis> analysis_;
  double missedMegabytes_ = 0;
};

/// Whether a matrix is not symmetric, and has a diagonal entry that is not positive.
bool isUnsmoothable(const SparseRows& matrix, const RowSummary& summary);

/// Whether a coarse matrix is too far from symmetric to be smoothed.
bool isConvective(const CrsMatrix& matrix);

}  // namespace MueLuAMGe
