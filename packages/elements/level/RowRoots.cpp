#include "elements/level/RowRoots.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe {
namespace {

/// Calls visit(|a_ij|, value of j) for a row's nonzero entries beside the diagonal.
template <class Visit>
void forEachCoupling(const SparseRows& matrix, int row, const std::vector<double>& ofColumn,
                     const Visit& visit) {
  for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
    const int column = matrix.columns[k];
    if (matrix.values[k] != 0 && matrix.columnIds[column] != matrix.rows.ids[row])
      visit(std::abs(matrix.values[k]), ofColumn[column]);
  }
}

/// The roots, with 0 where most entries are far above the diagonals. Two rows of a tie need not
/// both be weak, and a vanishing diagonal tells which is.
std::vector<double> withoutWeakRoots(const SparseRows& matrix, std::vector<double> roots) {
  const std::vector<double> ofColumn = valuesOnColumns(matrix, roots);
  forEachRow("find weak rows", matrix, [&](int row) {
    int votes = 0;
    forEachCoupling(matrix, row, ofColumn, [&](double entry, double other) {
      votes += other > 0 && entry > kFarAboveDiagonals * roots[row] * other ? 1 : -1;
    });
    if (votes > 0) roots[row] = 0;
  });
  return roots;
}

}  // namespace

std::vector<double> rootsOfRows(const SparseRows& matrix, const std::vector<double>& diagonal) {
  constexpr int kLongestChain = 4;  // a reference point hangs on multipliers, and they on a body
  std::vector<double> own = diagonal;
  for (double& root : own) root = std::sqrt(std::abs(root));
  std::vector<double> roots = withoutWeakRoots(matrix, own);
  for (int link = 0; link <= kLongestChain; ++link) {
    if (!matrix.rows.comm.any(std::count(roots.begin(), roots.end(), 0.0) > 0)) break;
    const std::vector<double> ofColumn = valuesOnColumns(matrix, roots);
    forEachRow("weigh weak rows", matrix, [&](int row) {
      if (roots[row] > 0) return;
      const bool isLast = link == kLongestChain;
      forEachCoupling(matrix, row, ofColumn, [&](double entry, double other) {
        if (other > 0 || isLast)
          roots[row] = std::max(roots[row], other > 0 ? entry / other : std::sqrt(entry));
      });
      if (roots[row] > 0) roots[row] = std::max(roots[row], own[row]);
    });
  }
  return roots;
}

}  // namespace MueLuAMGe
