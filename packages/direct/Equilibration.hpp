#pragma once

#include "direct/GatheredMatrix.hpp"

namespace MueLuAMGe {

/// Entry (i, j) was multiplied by rows[i] columns[j].
struct Equilibration {
  std::vector<double> rows;
  std::vector<double> columns;
};

/// Scales a matrix so that the rounding errors of its entries are those of numbers near 1. Pivots
/// can then be judged without regard to units or penalties. It divides by the roots of rows and
/// columns, unless the equations `mayDiffer` in scale from the unknowns and it finds better scales.
Equilibration equilibrate(GatheredMatrix& matrix, std::vector<double> roots, bool mayDiffer);

}  // namespace MueLuAMGe
