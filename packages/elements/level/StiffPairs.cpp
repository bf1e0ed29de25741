#include "elements/level/StiffPairs.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "elements/tuning/Tuning.hpp"

namespace MueLuAMGe {
namespace {

using Tuning::Joining::kGrades;

/// What the two most negative entries of a row leave of its diagonal.
double leakOf(const SparseRows& matrix, int row, double diagonal) {
  double lowest = 0;
  double next = 0;
  for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
    next = std::min(next, std::max(lowest, matrix.values[k]));
    lowest = std::min(lowest, matrix.values[k]);
  }
  return std::abs(1 + (lowest + next) / diagonal);
}

}  // namespace

std::vector<StiffPair> pairsOfGroups(std::vector<StiffPair> pairs, const std::vector<int>& leader,
                                     const std::vector<int>& size) {
  const auto key = [&](const StiffPair& pair) {
    return std::pair<int, int>(std::minmax(leader[pair.first], leader[pair.second]));
  };
  std::stable_sort(pairs.begin(), pairs.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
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
  const Shares shares(matrix.rows.size(), static_cast<std::int64_t>(matrix.starts.back()));
  std::vector<std::vector<StiffPair>> ofShare(shares.size());
  shares.run("find stiff pairs", [&](int share) {
    std::vector<StiffPair> found;
    for (auto [row, last] = shares[share]; row < last; ++row) {
      const double own = diagonal[row];
      if (!(own > 0)) continue;
      const std::size_t end = matrix.starts[row + 1];
      const bool mayBeOnLine =
          threshold < 0.5 && std::any_of(matrix.values + matrix.starts[row], matrix.values + end,
                                         [&](double value) { return -value > threshold * own; });
      const bool isOnLine = mayBeOnLine && leakOf(matrix, row, own) < Tuning::Joining::kLeakOfLine;
      for (std::size_t k = matrix.starts[row]; k < end; ++k) {
        const double coupling = -matrix.values[k];
        const double other = diagonalOfColumns[matrix.columns[k]];
        const bool isStiff = coupling / own * std::abs(coupling) > threshold * threshold * other;
        if (!(isStiff || (isOnLine && coupling > threshold * own)) || !(other > 0)) continue;
        const double strength = std::min(1.0, coupling / (std::sqrt(own) * std::sqrt(other)));
        found.push_back(
            {row, matrix.columns[k], static_cast<int>(std::lround(kGrades * strength)), isOnLine});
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
  for (int round = 0; round < kRounds; ++round) {
    std::vector<int> partner(leader.size(), -1);
    for (const int k : order) {
      const auto [a, b] = std::minmax(leader[pairs[k].first], leader[pairs[k].second]);
      if (a == b || partner[a] >= 0 || partner[b] >= 0 ||
          size[a] + size[b] > (pairs[k].isOnLine ? kLongestLine : kLargest))
        continue;
      partner[a] = partner[b] = a;
      size[a] += size[b];
    }
    for (int& row : leader) row = partner[row] >= 0 ? partner[row] : row;
  }
}

}  // namespace MueLuAMGe
