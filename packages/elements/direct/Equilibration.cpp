#include "elements/direct/Equilibration.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe {
namespace {

/// Calls visit(i, j, |a_ij|) for the entries of both triangles.
template <class Visit>
void forEachEntrySize(const GatheredMatrix& matrix, const Visit& visit) {
  for (std::size_t k = 0; k < matrix.values.size(); ++k) {
    const int i = matrix.rows[k] - 1;
    const int j = matrix.columns[k] - 1;
    visit(i, j, std::abs(matrix.values[k]));
    if (matrix.symmetric && i != j) visit(j, i, std::abs(matrix.values[k]));
  }
}

void invertSizes(std::vector<double>& sizes) {
  for (double& size : sizes) size = std::isnormal(size) ? 1 / size : 1;
}

/// Rows first, since equations may come in any scale.
Equilibration byLargestEntries(const GatheredMatrix& matrix) {
  std::vector<double> rows(matrix.size());
  std::vector<double> columns(matrix.size());
  forEachEntrySize(matrix, [&](int i, int /*j*/, double a) { rows[i] = std::max(rows[i], a); });
  invertSizes(rows);
  forEachEntrySize(matrix,
                   [&](int i, int j, double a) { columns[j] = std::max(columns[j], rows[i] * a); });
  invertSizes(columns);
  return {std::move(rows), std::move(columns)};
}

/// A constraint's diagonal says nothing of its size. Such a row shows by most of its entries being
/// far above √(a_ii a_jj), and gets the root of its Schur complement instead.
void replaceWeakRoots(const GatheredMatrix& matrix, std::vector<double>& roots) {
  constexpr double kFarAbove = 10;
  std::vector<int> votes(roots.size());
  forEachEntrySize(matrix, [&](int i, int j, double a) {
    if (i != j) votes[i] += a > kFarAbove * roots[i] * roots[j] ? 1 : -1;
  });
  // Two rows of a tie need not both be weak, and a vanishing diagonal tells which is.
  std::vector<int> excused(roots.size());
  forEachEntrySize(matrix, [&](int i, int j, double /*a*/) {
    if (roots[i] > 0 && roots[j] == 0) excused[i] += 2;
  });
  const auto isWeak = [&](int i) { return roots[i] == 0 || votes[i] > excused[i]; };
  std::vector<double> byStrong(roots.size());
  std::vector<double> byWeak(roots.size());
  forEachEntrySize(matrix, [&](int i, int j, double a) {
    if (!isWeak(i)) return;
    if (isWeak(j)) {
      byWeak[i] = std::max(byWeak[i], a);
    } else {
      byStrong[i] = std::max(byStrong[i], a / roots[j]);
    }
  });
  for (std::size_t i = 0; i < roots.size(); ++i)
    roots[i] = std::max({roots[i], byStrong[i], std::sqrt(byWeak[i])});
}

Equilibration byDiagonal(const GatheredMatrix& matrix, MatrixKind kind, std::vector<double> roots) {
  roots.resize(matrix.size());
  for (int i = 0; i < matrix.size(); ++i)
    roots[i] = std::sqrt(std::max(roots[i], std::abs(matrix.values[matrix.diagonal[i]])));
  if (kind != MatrixKind::semidefinite) replaceWeakRoots(matrix, roots);
  invertSizes(roots);
  return {roots, roots};
}

}  // namespace

Equilibration equilibrate(GatheredMatrix& matrix, MatrixKind kind, std::vector<double> magnitudes) {
  Equilibration scales = kind == MatrixKind::nonsymmetric && magnitudes.empty()
                             ? byLargestEntries(matrix)
                             : byDiagonal(matrix, kind, std::move(magnitudes));
  for (std::size_t k = 0; k < matrix.values.size(); ++k) {
    matrix.values[k] =
        matrix.values[k] * scales.rows[matrix.rows[k] - 1] * scales.columns[matrix.columns[k] - 1];
  }
  return scales;
}

}  // namespace MueLuAMGe
