#pragma once

#include <limits>
#include <optional>

#include "direct/SparseSolver.hpp"
#include "elements/spaces/bases/MultigridCost.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// A level's matrix, ready to be factored.
struct Analysis {
  /// Checks the user's matrix on the way. `product` is what made a coarse one, if known.
  /// Collective.
  Analysis(Level& source, const RCP<XMatrix>& matrix, const GalerkinProduct* product,
           bool indefinite);

  int level;
  std::vector<double> magnitudes;  ///< of the rows; empty for the matrix's own diagonal
  std::vector<std::string> warnings;
  bool isSymmetric = true;
  std::shared_ptr<SparseSolver> solver;
};

inline LevelSize sizeOf(const XMatrix& matrix) {
  return {static_cast<double>(matrix.getGlobalNumRows()),
          static_cast<double>(matrix.getGlobalNumEntries())};
}

/// For a comparison with multigrid on as many ranks. Ordering runs on one rank, so a share of the
/// work does not shrink with more, as multigrid's does.
double secondsOfDirectSolve(const FactorCost& cost, int ranks, double cycles);

/// Where a hierarchy ends: at the user's limits or, if automatic, where factoring is predicted to
/// be cheaper than going on.
class StopRule {
 public:
  int maxLevels = std::numeric_limits<int>::max();
  GlobalIndex maxCoarseSize = 0;
  bool automatic = false;
  double megabytes = 0;             ///< the most for a factor that the rule chooses
  XHierarchy* hierarchy = nullptr;  ///< while it is being set up

  bool isCoarsest(int level, std::size_t rows) const {
    return level + 1 >= maxLevels || static_cast<GlobalIndex>(rows) <= maxCoarseSize;
  }

  bool mayStopAt(int level, const XMatrix& matrix) const {
    return automatic && !isCoarsest(level, matrix.getGlobalNumRows());
  }

  /// Makes this the coarsest level if a direct solve is cheaper than `multigrid`. Collective.
  bool stopsAt(Level& level, const RCP<XMatrix>& matrix, const GalerkinProduct* product,
               MultigridCost multigrid);

  /// Makes the finest level the only one if its matrix is not symmetric, has a diagonal entry that
  /// is not positive, and fits. Collective.
  void stopIfUnsmoothable(Level& finest, const RCP<XMatrix>& matrix);

  /// Makes a coarse level the coarsest if it is too far from symmetric to be smoothed. Collective.
  void stopIfConvective(Level& level, const RCP<XMatrix>& matrix, const GalerkinProduct& product);

  /// The analysis that stopsAt() made of a level, if any. The rule lets go of it.
  std::optional<Analysis> takeAnalysis(int level);

  /// Ends the set-up. A further one with this rule stops where this one did.
  void settle() {
    automatic = false;
    hierarchy = nullptr;
    analysis_.reset();
  }

  bool hasChosen() const { return !chosenBecause_.empty(); }

  /// Why the coarsest level is that.
  std::string reason(int level, std::size_t rows) const;

  /// If memory alone kept the rule from factoring the finest level, what that would take.
  double missedMegabytes() const { return missedMegabytes_; }

 private:
  struct Estimates {
    std::optional<FactorCost> least;
    std::optional<FactorCost> rough;
  };

  void choose(int level, const XMatrix& matrix, std::string because);

  Estimates ofFinest_;  ///< kept for the second look
  std::optional<Analysis> analysis_;
  std::string chosenBecause_;
  double missedMegabytes_ = 0;
};

}  // namespace MueLuAMGe
