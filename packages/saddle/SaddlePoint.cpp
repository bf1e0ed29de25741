#include "saddle/SaddlePoint.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace MueLuAMGe {
namespace {

/// A zero block may hold rounding errors, or a regularization of the wrong sign.
bool isPrimal(const RowSummary& summary, int row, double sign) {
  constexpr double kVanishing = 1e-10;
  return sign * summary.diagonal[row] > kVanishing * summary.offDiagonal[row];
}

/// The sign of most diagonal entries if there are others too, and otherwise 0. The real form of a
/// complex matrix has as many of either sign.
double signOfMajority(const Communicator& comm, const RowSummary& summary,
                      const std::vector<bool>& fixed) {
  std::vector<double> counts(3, 0.0);  // free rows; positive ones; negative ones
  for (int row = 0; row < static_cast<int>(fixed.size()); ++row) {
    if (fixed[row] || summary.offDiagonal[row] == 0) continue;
    counts[0] += 1;
    counts[1] += isPrimal(summary, row, 1) ? 1 : 0;
    counts[2] += isPrimal(summary, row, -1) ? 1 : 0;
  }
  counts = comm.sum(counts);
  const double most = std::max(counts[1], counts[2]);
  if (2 * most <= counts[0] || most == counts[0]) return 0;
  return counts[1] > counts[2] ? 1 : -1;
}

std::vector<SaddleUnknown> classifyRows(const Communicator& comm, const CheckedRows& checked,
                                        double sign) {
  std::vector<SaddleUnknown> rows;
  std::array<long long, 3> counts{};
  for (int row = 0; row < static_cast<int>(checked.fixed.size()); ++row) {
    Role role = isPrimal(checked.summary, row, sign) ? Role::primal : Role::constraint;
    if (checked.fixed[row]) role = Role::fixed;
    rows.push_back(
        {role, counts[static_cast<std::size_t>(role)]++, sign * checked.summary.diagonal[row]});
  }
  for (long long& count : counts) count = comm.sumBefore(count);
  for (SaddleUnknown& row : rows) row.id += counts[static_cast<std::size_t>(row.role)];
  return rows;
}

/// Fills in the coupling and the counts. Returns whether the 2 x 2 minors allow A to be definite,
/// and most constraints have a C that is small beside their coupling.
bool measureBlocks(const SparseRows& matrix, SaddlePoint& saddle) {
  constexpr double kSmall = 100;  // mixed elasticity has about 1 at a Poisson's ratio of 0.3
  constexpr double kRounding = 1e-5;
  enum Count { all, primal, indefiniteMinors, smallLessLarge };
  std::vector<double> counts(4, 0.0);
  saddle.coupling.assign(saddle.rows.size(), 0.0);
  for (int row = 0; row < matrix.rows.size(); ++row) {
    const SaddleUnknown& own = saddle.rows[row];
    int entries = 0;
    int primalEntries = 0;
    double sum = 0;
    double largest = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const double value = matrix.values[k];
      if (value == 0) continue;
      ++entries;
      const SaddleUnknown& other = saddle.columns[matrix.columns[k]];
      if (other.role != Role::primal) continue;
      ++primalEntries;
      const double square = value / other.diagonal * value;
      sum += square;
      largest = std::max(largest, square);
    }
    counts[all] += entries;
    if (own.role == Role::primal) {
      counts[primal] += primalEntries;
      counts[indefiniteMinors] += largest > (1 + kRounding) * own.diagonal ? 1 : 0;
    } else if (own.role == Role::constraint) {
      saddle.coupling[row] = sum;
      counts[smallLessLarge] += -own.diagonal < kSmall * sum ? 1 : -1;
    }
  }
  counts = matrix.rows.comm.sum(counts);
  saddle.nonzeros = counts[all];
  saddle.primalNonzeros = counts[primal];
  return counts[indefiniteMinors] == 0 && counts[smallLessLarge] > 0;
}

/// A softening material has negative elements, which overlap the positive ones.
bool elementsAgreeOnSigns(const SaddlePoint& saddle) {
  constexpr double kNoticeable = 1e-2;
  const Graph& unknowns = saddle.elements->rows;
  const ElementsOnHost matrices(saddle.elements->matrices);
  for (int element = 0; element < unknowns.size(); ++element) {
    for (int i = 0; i < unknowns[element].size(); ++i) {
      const auto row = static_cast<std::size_t>(unknowns[element][i]);
      if (row >= saddle.rows.size()) continue;
      const auto [role, id, assembled] = saddle.rows[row];
      const double entry = saddle.sign * matrices[element][Offset{i} * (i + 3) / 2];
      if (role == Role::primal && entry < -kNoticeable * assembled) return false;
      if (role == Role::constraint && entry > kNoticeable * (saddle.coupling[row] - assembled))
        return false;
    }
  }
  return true;
}

}  // namespace

std::optional<SaddlePoint> findSaddlePoint(const SparseRows& matrix, const ElementSet* elements) {
  const Communicator& comm = matrix.rows.comm;
  // Most other systems are told at the cost of this one pass.
  if (signOfMajority(comm, summarizeRows(matrix), std::vector<bool>(matrix.rows.size())) == 0)
    return std::nullopt;
  CheckedRows checked = checkRows(matrix, elements, true);
  SaddlePoint saddle;
  saddle.sign = signOfMajority(comm, checked.summary, checked.fixed);
  if (saddle.sign == 0) return std::nullopt;
  saddle.rows = classifyRows(comm, checked, saddle.sign);
  saddle.columns = valuesOnColumns(matrix, saddle.rows);
  if (!measureBlocks(matrix, saddle)) return std::nullopt;
  saddle.warnings = std::move(checked.warnings);
  saddle.elements = std::move(checked.elements);
  if (!saddle.elements) return saddle;
  if (comm.any(!elementsAgreeOnSigns(saddle))) return std::nullopt;
  saddle.ofElements = saddle.rows;
  const auto unknownOf = [&](int row) { return saddle.rows[row]; };
  for (const auto& [owner, remote] : matrix.rows.askOwners(saddle.elements->remoteIds, unknownOf))
    saddle.ofElements.push_back(remote);
  return saddle;
}

}  // namespace MueLuAMGe
