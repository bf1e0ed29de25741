#include "factories/level/StopRule.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "cycle/Columns.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "factories/level/BlockForm.hpp"
#include "factories/level/LevelRecord.hpp"
#include "kernels/Region.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

double secondsOfDirectSolve(const FactorCost& cost, int ranks, double cycles) {
  constexpr double kSerialShare = 0.2;
  constexpr double kGainOfThreads = 0.6;  // as an exponent, for multigrid; a factorization uses one
  const int threads = Kokkos::DefaultHostExecutionSpace().concurrency();
  return (cost.setup + cycles * cost.solve) * (1 + kSerialShare * (ranks - 1)) *
         std::pow(threads, kGainOfThreads);
}

namespace {

/// The length of a row of the skew part of D^-½ A D^-½, from its product with a random vector: the
/// root mean square, or more if some rows stand out.
double skewOfRows(const CrsMatrix& matrix) {
  constexpr double kPeakOfNoise = 6;
  OneColumn weights = diagonalOf(matrix);
  inverseRoots(writeColumn(weights, 0).values);
  const OneColumn noise = noiseOn(matrix.getRowMap(), 0);
  const OneColumn x = timesWeights(weights, noise);
  OneColumn image(matrix.getRowMap());
  matrix.apply(x, image);
  matrix.apply(x, image, Teuchos::TRANS, -0.5, 0.5);
  const OneColumn skew = timesWeights(weights, image);
  return std::max(skew.norm2(), skew.normInf() / kPeakOfNoise * std::sqrt(skew.getGlobalLength())) /
         noise.norm2();
}

/// Smoothing P joins all coarse functions that one row touches, so a dense row fills the next
/// level.
double secondsForLongestRow(const CrsMatrix& matrix) {
  constexpr double kSecondsPerPair = 2e-10;  // measured on grids of 100,000 and 400,000 nodes
  const std::vector<std::size_t> starts = download(deviceRowsOf(matrix).starts);
  std::size_t longest = 0;
  for (std::size_t row = 1; row < starts.size(); ++row)
    longest = std::max(longest, starts[row] - starts[row - 1]);
  return kSecondsPerPair * std::pow(communicatorOf(*matrix.getRowMap()).max(longest), 2);
}

}  // namespace

Analysis::Analysis(Level& source, const RCP<XMatrix>& matrix, const GalerkinProduct* product,
                   bool indefinite)
    : level(source.GetLevelID()) {
  const SparseRows rows = rowsOf(*unwrap(matrix));
  if (level == 0) {
    const auto elements = userElements(source, rows.rows.comm);
    CheckedRows checked = checkRows(rows, elements ? &*elements : nullptr, indefinite, true);
    warnings = std::move(checked.warnings);
    isSymmetric = checked.isSymmetric;
  } else if (product != nullptr) {
    magnitudes = download(slice(product->magnitudes, 0, rows.rows.size()));
    isSymmetric = product->isSymmetric;
  } else {
    isSymmetric = hasSymmetricValues(rows, summarizeRows(rows));
  }
  const MatrixKind kind = indefinite ? MatrixKind::indefinite : MatrixKind::semidefinite;
  solver = std::make_shared<SparseSolver>(rows, isSymmetric ? kind : MatrixKind::nonsymmetric,
                                          magnitudes);
}

bool StopRule::stopsAt(Level& level, const RCP<XMatrix>& matrix, const GalerkinProduct* product,
                       MultigridCost multigrid) {
  // By which the estimate may overstate. An analysis in vain costs about as much as multigrid.
  constexpr double kRoughness = 1.1;
  // It understates unstructured solids by more, and a second look follows work spent on multigrid.
  constexpr double kRoughnessOnSecondLook = 0.7;
  constexpr double kRoughnessOfMemory = 3;
  const int number = level.GetLevelID();
  const int ranks = matrix->getRowMap()->getComm()->getSize();
  if (!mayStopAt(number, *matrix)) return false;
  const Region region("StopRule");
  if (number == 0) multigrid.seconds += secondsForLongestRow(*unwrap(matrix));
  if (!analysis_ || analysis_->level != number) {
    analysis_.reset();
    Estimates ofCoarse;
    Estimates& known = number == 0 ? ofFinest_ : ofCoarse;
    const double bar = (known.least ? kRoughnessOnSecondLook : kRoughness) * multigrid.seconds;
    const auto isTooDear = [&](std::optional<FactorCost>& cost, const auto& estimate) {
      if (!cost) cost = estimate(rowsOf(*unwrap(matrix)));
      return secondsOfDirectSolve(*cost, ranks, multigrid.cycles) > bar;
    };
    if (isTooDear(known.least, leastFactorCost) || isTooDear(known.rough, roughFactorCost))
      return false;
    const FactorCost rough = *known.rough;
    if (rough.megabytes > kRoughnessOfMemory * megabytes) {
      if (number == 0) missedMegabytes_ = rough.megabytes;
      return false;
    }
    analysis_.emplace(level, matrix, product, false);
  }
  const FactorCost cost = analysis_->solver->cost();
  const double direct = secondsOfDirectSolve(cost, ranks, multigrid.cycles);
  if (direct > multigrid.seconds) return false;
  if (cost.megabytes > megabytes) {
    if (number == 0) missedMegabytes_ = cost.megabytes;
    return false;
  }
  std::ostringstream text;
  text << "factoring it, in " << std::ceil(cost.megabytes)
       << " MB, is predicted to be cheaper than "
       << (number == 0 ? "multigrid" : "coarsening further");
  choose(number, *matrix, text.str());
  return true;
}

void StopRule::stopIfUnsmoothable(Level& finest, const RCP<XMatrix>& matrix) {
  const CrsMatrix& whole = *unwrap(matrix);
  if (hasChosen() || megabytes == 0 || !(automatic || isCoarsest(0, whole.getGlobalNumRows())))
    return;
  const std::vector<double> entries = entriesOf(diagonalOf(whole));
  if (!communicatorOf(*whole.getRowMap())
           .any(std::any_of(entries.begin(), entries.end(), [](double d) { return d <= 0; })))
    return;
  const SparseRows rows = rowsOf(whole);
  if (hasSymmetricValues(rows, summarizeRows(rows)) || roughFactorCost(rows).megabytes > megabytes)
    return;
  analysis_.emplace(finest, matrix, nullptr, false);
  choose(0, *matrix, "it is neither symmetric nor definite, so no smoother suits it");
}

void StopRule::stopIfConvective(Level& level, const RCP<XMatrix>& matrix,
                                const GalerkinProduct& product) {
  // About a cell Péclet number of 1. That grows with the cells, so it only gets worse below.
  constexpr double kLargestSkew = 0.3;
  const int number = level.GetLevelID();
  if (product.isSymmetric || hierarchy == nullptr ||
      isCoarsest(number, matrix->getGlobalNumRows()) || skewOfRows(*unwrap(matrix)) <= kLargestSkew)
    return;
  const double needed = roughFactorCost(rowsOf(*unwrap(matrix))).megabytes;
  if (needed <= megabytes) {
    choose(number, *matrix, "convection dominates on it, so smoothing it would diverge");
  } else if (megabytes > 0) {
    recordOf(*level.GetPreviousLevel())
        .warnings.push_back(
            "convection dominates on level " + std::to_string(number) +
            ", so the cycle may diverge; raise \"coarse: max megabytes\" to about " +
            std::to_string(std::llround(needed)) + " to factor that level");
  }
}

void StopRule::choose(int level, const XMatrix& matrix, std::string because) {
  chosenBecause_ = std::move(because);
  maxLevels = level + 1;
  if (hierarchy != nullptr) hierarchy->SetMaxCoarseSize(matrix.getGlobalNumRows());
}

std::optional<Analysis> StopRule::takeAnalysis(int level) {
  std::optional<Analysis> analysis = std::exchange(analysis_, std::nullopt);
  return analysis && analysis->level == level ? analysis : std::nullopt;
}

std::string StopRule::reason(int level, std::size_t rows) const {
  if (!chosenBecause_.empty()) return chosenBecause_;
  if (static_cast<GlobalIndex>(rows) <= maxCoarseSize)
    return "its rows are within \"coarse: max size\"";
  return level + 1 >= maxLevels ? "\"max levels\" allows no more"
                                : "the list's limits end it there";
}

}  // namespace MueLuAMGe
