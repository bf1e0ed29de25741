#include "elements/level/StiffPairs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "elements/tuning/Tuning.hpp"

namespace MueLuAMGe {
namespace {

using Tuning::Joining::kGrades;

/// Whether a row is balanced by all its entries, and also by the two most negative alone. Rows of
/// edge elements may seem so too, but have more entries as large.
bool liesOnLine(const SparseRows& matrix, int row, double diagonal) {
  using namespace Tuning::Joining;
  std::array<double, 3> lowest{};
  double sum = 0;
  for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
    double value = matrix.values[k];
    sum += value;
    for (double& low : lowest) value = std::max(value, std::exchange(low, std::min(low, value)));
  }
  return std::max(std::abs(sum), std::abs(diagonal + lowest[0] + lowest[1])) <
             kLeakOfLine * diagonal &&
         lowest[2] > kBesideLine * lowest[0];
}

}  // namespace

std::vector<StiffPair> pairsOfGroups(const std::vector<StiffPair>& ofRows,
                                     const std::vector<int>& leader, const std::vector<int>& size) {
  const auto key = [&](const StiffPair& pair) {
    return std::pair<int, int>(std::minmax(leader[pair.first], leader[pair.second]));
  };
  // By counting, since they are many and each group has few.
  std::vector<int> lower;
  lower.reserve(ofRows.size());
  for (const StiffPair& pair : ofRows) lower.push_back(key(pair).first);
  const Graph lists = membersOf(lower, static_cast<int>(size.size()));
  std::vector<StiffPair> pairs;
  pairs.reserve(ofRows.size());
  for (const int k : lists.entries) pairs.push_back(ofRows[k]);
  for (int group = 0; group < lists.size(); ++group) {
    std::sort(
        pairs.begin() + lists.starts[group], pairs.begin() + lists.starts[group + 1],
        [&](auto& a, auto& b) { return std::pair(key(a), a.first) < std::pair(key(b), b.first); });
  }
  std::vector<StiffPair> joining;
  for (auto pair = pairs.begin(); pair != pairs.end();) {
    const auto [a, b] = key(*pair);
    std::array<int, 2> stiff{};  // rows of a and of b
    std::array<int, 2> onLine{};
    int strength = 0;
    for (int last = -1; pair != pairs.end() && key(*pair) == std::pair(a, b); ++pair) {
      strength = std::max(strength, pair->strength);
      if (std::exchange(last, pair->first) == pair->first) continue;
      ++stiff[leader[last] == b];
      onLine[leader[last] == b] += pair->isOnLine ? 1 : 0;
    }
    const auto areAll = [&, a = a, b = b](std::array<int, 2> rows) {
      return rows[0] == std::max(1, size[a]) || rows[1] == std::max(1, size[b]);
    };
    if (a != b && (areAll(stiff) || strength == kGrades))
      joining.push_back({a, b, strength, areAll(onLine)});
  }
  return joining;
}

std::vector<StiffPair> stiffCouplings(const SparseRows& matrix, const std::vector<double>& diagonal,
                                      const std::vector<double>& diagonalOfColumns,
                                      double threshold) {
  if (threshold >= 1) return {};
  std::vector<double> roots = largeVector<double>(diagonalOfColumns.size());
  for (std::size_t j = 0; j < roots.size(); ++j)
    roots[j] = diagonalOfColumns[j] > 0 ? std::sqrt(diagonalOfColumns[j]) : HUGE_VAL;
  const Shares shares(matrix.rows.size(), static_cast<std::int64_t>(matrix.starts.back()));
  std::vector<std::vector<StiffPair>> ofShare(shares.size());
  shares.run("find stiff pairs", [&](int share) {
    std::vector<StiffPair> found;
    for (auto [row, last] = shares[share]; row < last; ++row) {
      if (!(diagonal[row] > 0)) continue;
      const double root = std::sqrt(diagonal[row]);
      const double bar = threshold * root;
      std::optional<bool> isOnLine;
      for (std::size_t k = matrix.starts[row], end = matrix.starts[row + 1]; k < end; ++k) {
        const double other = roots[matrix.columns[k]];
        if (!(-matrix.values[k] > bar * std::min(root, other)) || other == HUGE_VAL) continue;
        if (!isOnLine) isOnLine = threshold < 0.5 && liesOnLine(matrix, row, diagonal[row]);
        const double strength = std::min(1.0, -matrix.values[k] / (root * other));
        if (strength <= threshold && !*isOnLine) continue;
        found.push_back(
            {row, matrix.columns[k], static_cast<int>(std::lround(kGrades * strength)), *isOnLine});
      }
    }
    ofShare[share] = std::move(found);
  });
  std::vector<StiffPair> pairs;
  for (const auto& found : ofShare) pairs.insert(pairs.end(), found.begin(), found.end());
  return pairs;
}

std::vector<StiffPair> stiffPairs(const SparseRows& matrix, std::vector<double> diagonal,
                                  const std::vector<bool>& apart, double threshold) {
  if (threshold >= 1) return {};
  for (std::size_t row = 0; row < apart.size(); ++row) diagonal[row] *= apart[row] ? 0 : 1;
  const std::vector<int> rowOf = matrix.rows.rowsOf(matrix.columnIds);
  std::vector<double> ofColumns = largeVector<double>(rowOf.size());
  for (std::size_t j = 0; j < rowOf.size(); ++j)
    ofColumns[j] = rowOf[j] >= 0 ? diagonal[rowOf[j]] : 0;
  std::vector<StiffPair> pairs = stiffCouplings(matrix, diagonal, ofColumns, threshold);
  for (StiffPair& pair : pairs) pair.second = rowOf[pair.second];
  return pairs;
}

// Matches each group with its strongest free neighbour, round after round, so that lines of stiff
// couplings fall into pieces of equal length.
void joinGroups(const std::vector<StiffPair>& ofRows, std::vector<int>& leader) {
  using namespace Tuning::Joining;
  if (ofRows.empty()) return;
  std::vector<int> size(leader.size(), 0);
  for (const int row : leader) ++size[row];
  const std::vector<StiffPair> pairs = pairsOfGroups(ofRows, leader, size);
  std::size_t rows = 0;
  for (const StiffPair& pair : pairs) rows += size[pair.first];
  if (rows * kRowsPerPair < leader.size()) return;
  // Strongest first. Strengths are few, so counting sorts them.
  std::vector<int> weakness;
  weakness.reserve(pairs.size());
  for (const StiffPair& pair : pairs) weakness.push_back(kGrades - pair.strength);
  const std::vector<int> order = membersOf(weakness, kGrades + 1).entries;
  for (int round = 0, joined = 1; round < kRounds && std::exchange(joined, 0) > 0; ++round) {
    std::vector<int> partner(leader.size(), -1);
    for (const int k : order) {
      const auto [a, b] = std::minmax(leader[pairs[k].first], leader[pairs[k].second]);
      if (a == b || partner[a] >= 0 || partner[b] >= 0 ||
          size[a] + size[b] > (pairs[k].isOnLine ? kLongestLine : kLargest))
        continue;
      partner[a] = partner[b] = a;
      size[a] += size[b];
      ++joined;
    }
    for (int& row : leader) row = partner[row] >= 0 ? partner[row] : row;
  }
}

}  // namespace MueLuAMGe
