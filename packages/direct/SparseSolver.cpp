#include "direct/SparseSolver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "direct/Equilibration.hpp"
#include "direct/NullVectors.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/level/RowRoots.hpp"

namespace MueLuAMGe {
namespace {

/// Tried in turn, while a factorization fails or has more null vectors than are worth a search.
constexpr std::array<double, 4> kNullTolerances{0, 1e-13, 1e-11, 1e-9};
constexpr int kMostSoughtVectors = 16;
constexpr int kMostFactorizations = 12;

NullRange nullRangeOf(MatrixKind kind, const PivotCounts& pivots) {
  constexpr double kRounding = 1e-15;  // as in factorDiagonal()
  constexpr double kRoundingWithGrowth = 1e-14;
  if (kind != MatrixKind::semidefinite) return {-kRoundingWithGrowth, kRoundingWithGrowth};
  // Entries with few digits leave the free motions of a body with small energies of either sign.
  if (pivots.negative > 0) return {-kRoundingOfData, kRoundingOfData};
  return {-kRounding, kRounding};
}

FactorCost costWithAnalysis(const FactorCounts& counts) {
  FactorCost cost = costOf(counts, MatrixKind::semidefinite);
  cost.setup += 0.15 * cost.setup + 1e-8 * counts.nonzeros + 5e-7 * counts.rows;
  return cost;
}

}  // namespace

FactorCost roughFactorCost(const SparseRows& matrix) {
  return costWithAnalysis(estimateFill(matrix));
}

FactorCost leastFactorCost(const SparseRows& matrix) {
  return costWithAnalysis(estimateLeastFill(matrix));
}

std::string factorDoesNotFit(const FactorCost& cost) {
  return "the direct solver ran out of memory for a factor of about " +
         std::to_string(std::llround(cost.megabytes)) +
         " MB; lower \"coarse: max megabytes\", so that the matrix is coarsened further, or use "
         "more machines";
}

struct SparseSolver::State {
  State(const SparseRows& source, MatrixKind kind)
      : comm(source.rows.comm),
        kind(kind),
        rows(comm, source.rows.size()),
        matrix(gatherMatrix(source, kind != MatrixKind::nonsymmetric)),
        own(source.rows.size()),
        all(matrix.size()) {}

  /// Of values that are either on all ranks or on none; a rank without rows cannot tell which.
  std::vector<double> gatherIfGiven(std::vector<double> values) const {
    if (!comm.any(!values.empty())) return {};
    values.resize(own.size());
    return rows.gather(std::move(values));
  }

  Communicator comm;
  MatrixKind kind;
  Gathering rows;
  GatheredMatrix matrix;
  Equilibration scales;
  std::vector<double> diagonal;            ///< scaled, with nothing added
  std::unique_ptr<Factorization> factors;  ///< null if no rank has rows
  PivotCounts pivots;
  std::vector<double> own;  ///< no Kokkos view, which would have to go before Kokkos does
  std::vector<double> all;
};

SparseSolver::SparseSolver(const SparseRows& matrix, MatrixKind kind,
                           const std::vector<double>& magnitudes)
    : state_(std::make_unique<State>(matrix, kind)) {
  State& s = *state_;
  const bool hasMagnitudes = s.comm.any(!magnitudes.empty());
  std::vector<double> roots = summarizeRows(matrix).diagonal;
  for (std::size_t row = 0; row < magnitudes.size(); ++row)
    roots[row] = std::max(std::abs(roots[row]), magnitudes[row]);
  if (kind == MatrixKind::semidefinite) {
    for (double& root : roots) root = std::sqrt(std::abs(root));
  } else {
    roots = rootsOfRows(matrix, roots);
  }
  roots = s.rows.gather(std::move(roots));
  s.comm.together([&] {
    s.scales = equilibrate(s.matrix, roots, kind == MatrixKind::nonsymmetric && !hasMagnitudes);
    for (const int k : s.matrix.diagonal) s.diagonal.push_back(s.matrix.values[k]);
  });
  const FactorCounts estimate = estimateFill(matrix);
  if (estimate.rows > 0) s.factors = analyse(s.comm, s.matrix, kind, estimate);
}

SparseSolver::~SparseSolver() = default;

FactorCost SparseSolver::cost() const {
  return state_->factors ? state_->factors->cost() : FactorCost{};
}

// A spring on one row of each null vector gives a regular matrix, whose solution for a balanced
// load leaves the springs at rest and so solves the singular system.
void SparseSolver::factor(const std::vector<double>& addedToDiagonal) {
  State& s = *state_;
  if (!s.factors) return;
  std::vector<double> added = s.gatherIfGiven(addedToDiagonal);
  added.resize(s.matrix.size());
  const auto diagonal = [&](int row) -> double& { return s.matrix.values[s.matrix.diagonal[row]]; };
  for (int i = 0; i < s.matrix.size(); ++i)
    diagonal(i) = s.diagonal[i] + added[i] * s.scales.rows[i] * s.scales.columns[i];

  std::size_t stage = s.kind == MatrixKind::semidefinite ? 0 : 1;
  int springs = 0;
  for (int attempt = 1; attempt <= kMostFactorizations; ++attempt) {
    const std::optional<PivotCounts> pivots = s.factors->factor(kNullTolerances[stage]);
    std::vector<int> held;
    if (pivots) {
      s.pivots = {pivots->null + springs, pivots->negative};
      if (attempt == kMostFactorizations) return;
      held = rowsToHold(s.comm, *s.factors, s.matrix.size(), nullRangeOf(s.kind, *pivots),
                        kMostSoughtVectors);
      if (held.empty() && (stage > 0 || pivots->negative == 0)) return;
    }
    if (held.empty() || held.size() == kMostSoughtVectors)
      stage = std::min(stage + 1, kNullTolerances.size() - 1);
    springs += static_cast<int>(held.size());
    if (s.comm.rank() > 0) continue;
    for (const int row : held) diagonal(row) += 1;
  }
  throw InputError("the direct solver finds the matrix singular; check its supports");
}

int SparseSolver::nullPivots() const { return state_->pivots.null; }

int SparseSolver::negativePivots() const { return state_->pivots.negative; }

void SparseSolver::solve(const ConstVector& b, double keep, const Vector& x) const {
  State& s = *state_;
  if (!s.factors) return;
  s.rows.gather(onHost(b).data(), s.all.data());
  for (std::size_t i = 0; i < s.all.size(); ++i) s.all[i] *= s.scales.rows[i];
  s.factors->solve(s.all);
  for (std::size_t i = 0; i < s.all.size(); ++i) s.all[i] *= s.scales.columns[i];
  s.rows.scatter(s.all.data(), s.own.data());
  combine(1, borrow(s.own), keep, x, static_cast<int>(s.own.size()));
  Kokkos::fence();
}

}  // namespace MueLuAMGe
