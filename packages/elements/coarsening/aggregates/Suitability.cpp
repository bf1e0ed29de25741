#include "elements/coarsening/aggregates/Suitability.hpp"

#include <cmath>

namespace MueLuAMGe {

std::string checkSuitability(const SparseRows& matrix, const BlockSystem& system,
                             const SmoothVector& vector, const std::vector<bool>& leftOut) {
  constexpr double kBalanced = 1e-3;
  constexpr double kRough = 0.05;
  std::vector<double> isFirst(system.nodes.ownedUnknowns(), 0.0);
  for (int node = 0; node < system.nodes.owned(); ++node) isFirst[system.firstRowOf(node)] = 1;
  std::vector<double> firsts;  // NaN on other ranks' rows, whose neighbours then count for nothing
  firsts.reserve(matrix.columnIds.size());
  for (const int row : matrix.rows.rowsOf(matrix.columnIds))
    firsts.push_back(row >= 0 ? isFirst[row] : std::nan(""));

  enum Count { nodes, singles, shifted, balanced, rough };
  std::vector<double> counts(5, 0.0);
  for (int node = 0; node < system.nodes.owned(); ++node) {
    const int row = system.firstRowOf(node);
    if (leftOut[row]) continue;
    counts[nodes] += 1;
    counts[rough] += imbalanceOf(matrix, row, vector.onColumns) > kRough ? 1 : 0;
    if (system.nodes.sizeOf(node) == 1) {
      counts[singles] += 1;
    } else if (const double imbalance = imbalanceOf(matrix, row, firsts); !std::isnan(imbalance)) {
      counts[shifted] += 1;
      counts[balanced] += imbalance < kBalanced ? 1 : 0;
    }
  }
  counts = system.nodes.comm().sum(counts);
  const bool isSystem =
      4 * counts[singles] < counts[nodes] && 4 * counts[balanced] > counts[shifted];
  system.nodes.comm().throwIfAny(isSystem ? kOneVectorOnly : "");
  if (2 * counts[rough] <= counts[nodes]) return {};
  return "the vector that the aggregates reproduce is far from a null vector in most rows; if "
         "convergence is slow, give a better \"Nullspace\", or use the method spectral";
}

}  // namespace MueLuAMGe
