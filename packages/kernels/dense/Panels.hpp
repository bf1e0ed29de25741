#pragma once

#include "kernels/Device.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// Consecutive columns of a sparse Cholesky factor on the host, from their diagonal down. They
/// share their rows, and hold the inverse of each diagonal entry in its place.
struct FactorPanel {
  Indices rows;
  int width;
  double* values;

  int height() const { return rows.size(); }
  double* at(int row, int column) const { return values + Offset{column} * height() + row; }

  /// Subtracts from a column the shares of those from `first` up to it, and scales it.
  void finishColumn(int column, int first, double inverseDiagonal) const;

  /// Its steps of a solve with L, and of one with Lᵀ. `work` has room for its rows.
  void substituteForward(double* x, double* work) const;
  void substituteBack(double* x, double* work) const;
};

}  // namespace MueLuAMGe
