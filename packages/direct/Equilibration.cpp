#include "direct/Equilibration.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe {
namespace {

void invertSizes(std::vector<double>& sizes) {
  for (double& size : sizes) size = std::isnormal(size) ? 1 / size : 1;
}

/// From those scales of the columns, makes the largest entry 1 in each row, then in each column.
Equilibration byLargestEntries(const GatheredMatrix& matrix, const std::vector<double>& start) {
  std::vector<double> rows(matrix.size());
  std::vector<double> columns(matrix.size());
  for (std::size_t k = 0; k < matrix.values.size(); ++k) {
    double& size = rows[matrix.rows[k] - 1];
    size = std::max(size, std::abs(matrix.values[k]) * start[matrix.columns[k] - 1]);
  }
  invertSizes(rows);
  for (std::size_t k = 0; k < matrix.values.size(); ++k) {
    double& size = columns[matrix.columns[k] - 1];
    size = std::max(size, std::abs(matrix.values[k]) * rows[matrix.rows[k] - 1]);
  }
  invertSizes(columns);
  return {std::move(rows), std::move(columns)};
}

/// Of two scalings with no entry above 1, the better has the larger determinant.
double logOfDeterminant(const Equilibration& scales) {
  double sum = 0;
  for (std::size_t i = 0; i < scales.rows.size(); ++i)
    sum += std::log(scales.rows[i]) + std::log(scales.columns[i]);
  return sum;
}

}  // namespace

Equilibration equilibrate(GatheredMatrix& matrix, std::vector<double> roots, bool mayDiffer) {
  invertSizes(roots);
  Equilibration scales{roots, roots};
  if (mayDiffer) {
    scales = byLargestEntries(matrix, roots);
    Equilibration other = byLargestEntries(matrix, std::vector<double>(roots.size(), 1));
    if (logOfDeterminant(other) > logOfDeterminant(scales)) scales = std::move(other);
  }
  for (std::size_t k = 0; k < matrix.values.size(); ++k) {
    matrix.values[k] =
        matrix.values[k] * scales.rows[matrix.rows[k] - 1] * scales.columns[matrix.columns[k] - 1];
  }
  return scales;
}

}  // namespace MueLuAMGe
