#include "direct/SparseSolver.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "MueLuAMGe/Error.hpp"
#include "direct/Cholesky.hpp"
#include "direct/NullVectors.hpp"
#include "direct/Ordering.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/level/RowRoots.hpp"

namespace MueLuAMGe {
namespace {

/// Tried in turn, while a factorization fails or has more null vectors than are worth a search.
constexpr std::array<double, 4> kNullTolerances{0, 1e-13, 1e-11, 1e-9};
constexpr int kMostSoughtVectors = 16;
constexpr int kMostFactorizations = 12;

std::size_t firstStageOf(MatrixKind kind) { return kind == MatrixKind::semidefinite ? 0 : 1; }

NullRange nullRangeOf(MatrixKind kind, const PivotCounts& pivots) {
  constexpr double kRounding = 1e-15;  // as in factorDiagonal()
  constexpr double kRoundingWithGrowth = 1e-14;
  if (kind != MatrixKind::semidefinite) return {-kRoundingWithGrowth, kRoundingWithGrowth};
  // Entries with few digits leave the free motions of a body with small energies of either sign.
  if (pivots.negative > 0) return {-kRoundingOfData, kRoundingOfData};
  return {-kRounding, kRounding};
}

/// Not if a diagonal entry says otherwise, or most rows sum to less than zero, as in waves.
bool mayBeDefinite(const SparseRows& matrix, const RowSummary& summary) {
  constexpr double kRounding = 1e-10;
  constexpr double kMostRows = 0.75;
  double negative = 0;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    const double sum = std::accumulate(matrix.values + matrix.starts[row],
                                       matrix.values + matrix.starts[row + 1], 0.0);
    if (sum < -kRounding * summary.diagonal[row]) ++negative;
    if (summary.diagonal[row] <= 0) negative = HUGE_VAL;
  }
  return matrix.rows.comm.sum(negative - kMostRows * matrix.rows.size()) < 0;
}

bool suitsCholesky(const FactorCounts& counts, MatrixKind kind, const Communicator& comm) {
  constexpr int kRanksLikeOne = 2;  // on so many, MUMPS is no faster
  return kind == MatrixKind::semidefinite && ranksFor(counts, kind, comm.size()) <= kRanksLikeOne;
}

}  // namespace

FactorCost costWithAnalysis(const FactorCounts& counts, const Communicator& comm, MatrixKind kind) {
  FactorCost cost = suitsCholesky(counts, kind, comm) ? costOfCholesky(counts, comm.size())
                                                      : costOf(counts, kind);
  cost.setup +=
      0.25 * costOfCholesky(counts, 1).setup + 1e-8 * counts.nonzeros + 5e-7 * counts.rows;
  return cost;
}

std::string factorDoesNotFit(const FactorCost& cost) {
  return "the direct solver ran out of memory for a factor of about " +
         std::to_string(std::llround(cost.megabytes)) +
         " MB; lower \"coarse: max megabytes\", so that the matrix is coarsened further, or use "
         "more machines";
}

void reserveBlasBuffer() {
  constexpr std::size_t kBufferBytes = std::size_t{129} << 20;
  static thread_local bool isReserved = false;
  if (isReserved) return;
  void* volatile room = ::operator new(kBufferBytes);  // volatile, or a compiler may drop the pair
  ::operator delete(room);
  double one = 1;
  int info = 0;
  Teuchos::LAPACK<int, double>().POTRF('L', 1, &one, 1, &info);
  isReserved = true;
}

SparseSolver::SparseSolver(const SparseRows& matrix, MatrixKind kind,
                           const std::vector<double>& magnitudes)
    : comm_(matrix.rows.comm),
      kind_(kind),
      rows_(comm_, matrix.rows.size()),
      own_(matrix.rows.size()) {
  const RowSummary summary = summarizeRows(matrix);
  matrix_ = gatherMatrix(matrix, summary, kind != MatrixKind::nonsymmetric);
  all_.resize(matrix_.size());
  const bool hasMagnitudes = comm_.any(!magnitudes.empty());
  std::vector<double> roots = summary.diagonal;
  for (std::size_t row = 0; row < magnitudes.size(); ++row)
    roots[row] = std::max(std::abs(roots[row]), magnitudes[row]);
  if (kind == MatrixKind::semidefinite) {
    for (double& root : roots) root = std::sqrt(std::abs(root));
  } else {
    roots = rootsOfRows(matrix, roots);
  }
  roots = rows_.gather(std::move(roots));
  comm_.together([&] {
    scales_ = equilibrate(matrix_, roots, kind == MatrixKind::nonsymmetric && !hasMagnitudes);
    for (const int k : matrix_.diagonal) diagonal_.push_back(matrix_.values[k]);
    pattern_ = orderRows(matrix_);
  });
  FactorCounts& counts = pattern_.counts;
  const std::vector<double> sums =
      comm_.sum({1.0 * matrix_.size(), static_cast<double>(matrix.starts.back()), counts.entries,
                 counts.flops});
  counts = {sums[0], sums[1], sums[2], sums[3]};
  if (counts.rows == 0) return;
  const bool seemsDefinite = kind == MatrixKind::indefinite && mayBeDefinite(matrix, summary);
  isCholesky_ = suitsCholesky(counts, seemsDefinite ? MatrixKind::semidefinite : kind, comm_);
  factors_ = isCholesky_ ? makeCholesky(comm_, matrix_, pattern_)
                         : analyse(comm_, matrix_, kind, pattern_);
}

std::optional<PivotCounts> SparseSolver::factorAt(std::size_t stage) {
  if (isCholesky_) {
    const auto pivots = stage == firstStageOf(kind_) ? factors_->factor(0) : std::nullopt;
    if (pivots && (pivots->negative == 0 || kind_ == MatrixKind::semidefinite)) return pivots;
    isCholesky_ = false;
    factors_.reset();
    factors_ = analyse(comm_, matrix_, kind_, pattern_);
  }
  return factors_->factor(kNullTolerances[stage]);
}

// A spring on one row of each null vector gives a regular matrix, whose solution for a balanced
// load leaves the springs at rest and so solves the singular system.
void SparseSolver::factor(std::vector<double> addedToDiagonal) {
  if (!factors_) return;
  addedToDiagonal.resize(own_.size());
  const std::vector<double> added = rows_.gather(std::move(addedToDiagonal));
  const auto diagonal = [&](int row) -> double& { return matrix_.values[matrix_.diagonal[row]]; };
  for (int i = 0; i < matrix_.size(); ++i)
    diagonal(i) = diagonal_[i] + added[i] * scales_.rows[i] * scales_.columns[i];

  std::size_t stage = firstStageOf(kind_);
  int springs = 0;
  for (int attempt = 1; attempt <= kMostFactorizations; ++attempt) {
    const std::optional<PivotCounts> pivots = factorAt(stage);
    std::vector<int> held;
    if (pivots) {
      pivots_ = {pivots->null + springs, pivots->negative};
      if (attempt == kMostFactorizations) return;
      held = rowsToHold(comm_, *factors_, matrix_.size(), nullRangeOf(kind_, *pivots),
                        kMostSoughtVectors);
      if (held.empty() && (stage > 0 || pivots->negative == 0)) return;
    }
    if (held.empty() || held.size() == kMostSoughtVectors)
      stage = std::min(stage + 1, kNullTolerances.size() - 1);
    springs += static_cast<int>(held.size());
    if (comm_.rank() > 0) continue;
    for (const int row : held) diagonal(row) += 1;
  }
  throw InputError("the direct solver finds the matrix singular; check its supports");
}

void SparseSolver::solve(const ConstVector& b, double keep, const Vector& x) const {
  if (!factors_) return;
  rows_.gather(onHost(b).data(), all_.data());
  for (std::size_t i = 0; i < all_.size(); ++i) all_[i] *= scales_.rows[i];
  factors_->solve(all_);
  for (std::size_t i = 0; i < all_.size(); ++i) all_[i] *= scales_.columns[i];
  rows_.scatter(all_.data(), own_.data());
  combine(1, borrow(own_), keep, x, static_cast<int>(own_.size()));
  Kokkos::fence();
}

}  // namespace MueLuAMGe
