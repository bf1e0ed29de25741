#include "plan/StopRule.hpp"

#include <algorithm>
#include <cmath>

#include "cycle/Columns.hpp"
#include "kernels/Region.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

MatrixKind kindOf(bool isSymmetric, bool indefinite) {
  if (!isSymmetric) return MatrixKind::nonsymmetric;
  return indefinite ? MatrixKind::indefinite : MatrixKind::semidefinite;
}

}  // namespace

Analysis::Analysis(const CrsMatrix& matrix, const CheckedRows& checked, bool indefinite)
    : warnings(checked.warnings),
      isSymmetric(checked.isSymmetric),
      solver(std::make_shared<SparseSolver>(rowsOf(matrix), kindOf(isSymmetric, indefinite))) {}

Analysis::Analysis(const CrsMatrix& matrix, const GalerkinProduct* product, bool indefinite) {
  const SparseRows rows = rowsOf(matrix);
  if (product != nullptr) magnitudes = download(slice(product->magnitudes, 0, rows.rows.size()));
  isSymmetric =
      product != nullptr ? product->isSymmetric : hasSymmetricValues(rows, summarizeRows(rows));
  solver = std::make_shared<SparseSolver>(rows, kindOf(isSymmetric, indefinite), magnitudes);
}

double secondsOfDirectSolve(const FactorCost& cost, int ranks, double cycles) {
  using namespace Tuning::Stopping;
  const int threads = Kokkos::DefaultHostExecutionSpace().concurrency();
  return (cost.setup + cycles * cost.solve) * (1 + kSerialShare * (ranks - 1)) *
         std::pow(threads, kGainOfThreads);
}

double secondsForLongestRow(const SparseRows& matrix) {
  const std::vector<std::size_t>& starts = matrix.starts;
  std::size_t longest = 0;
  for (std::size_t row = 1; row < starts.size(); ++row)
    longest = std::max(longest, starts[row] - starts[row - 1]);
  return Tuning::Cost::kPerPairInRow * std::pow(matrix.rows.comm.max(longest), 2);
}

std::optional<Stop> DirectSolveBid::against(const MultigridCost& multigrid, double roughness) {
  using namespace Tuning::Stopping;
  const Region region("StopRule");
  const Communicator& comm = pattern_.rows.comm;
  const auto seconds = [&](const FactorCost& cost) {
    return secondsOfDirectSolve(cost, comm.size(), multigrid.cycles);
  };
  const auto fits = [&](const FactorCost& cost, double slack) {
    if (cost.megabytes > slack * megabytes_) missedMegabytes_ = cost.megabytes;
    return cost.megabytes <= slack * megabytes_;
  };
  if (!analysis_) {
    const double bar = roughness * multigrid.seconds;
    if (!least_)
      least_ = costWithAnalysis(estimateLeastFill(pattern_).inBlocksOf(blockSize_), comm);
    if (seconds(*least_) > bar) return std::nullopt;
    if (!rough_) rough_ = costWithAnalysis(estimateFill(pattern_).inBlocksOf(blockSize_), comm);
    if (seconds(*rough_) > bar || !fits(*rough_, kRoughnessOfMemory)) return std::nullopt;
    analysis_ = analyse_();
  }
  const FactorCost cost = analysis_->solver->cost();
  if (seconds(cost) > multigrid.seconds || !fits(cost, 1)) return std::nullopt;
  return Stop{Stop::Cause::cheaper, cost.megabytes};
}

bool isUnsmoothable(const SparseRows& matrix, const RowSummary& summary) {
  const std::vector<double>& entries = summary.diagonal;
  return matrix.rows.comm.any(std::any_of(entries.begin(), entries.end(), [](double d) {
    return d <= 0;
  })) && !hasSymmetricValues(matrix, summary);
}

// It measures the rows of the skew part of D^-½ A D^-½ by its product with a random vector: their
// root mean square, or more if some rows stand out.
bool isConvective(const CrsMatrix& matrix) {
  constexpr double kPeakOfNoise = 6;
  OneColumn weights = diagonalOf(matrix);
  inverseRoots(writeColumn(weights, 0).values);
  const OneColumn noise = noiseOn(matrix.getRowMap(), 0);
  const OneColumn x = timesWeights(weights, noise);
  OneColumn image(matrix.getRowMap());
  matrix.apply(x, image);
  matrix.apply(x, image, Teuchos::TRANS, -0.5, 0.5);
  const OneColumn skew = timesWeights(weights, image);
  const double length =
      std::max(skew.norm2(), skew.normInf() / kPeakOfNoise * std::sqrt(skew.getGlobalLength()));
  return !(length <= Tuning::Stopping::kLargestSkew * noise.norm2());
}

}  // namespace MueLuAMGe
