#pragma once

#include <vector>

#include "problem/CellType.hpp"

namespace MueLuAMGe {

struct Cubature {
  std::vector<Point> points;
  std::vector<double> weights;
};

/// That of a rule with positive weights that passes the patch test on curved cells of the type.
int cubatureDegree(const CellType& type);

/// Kokkos must be initialized.
Cubature cubatureFor(const CellType& type, int degree);

}  // namespace MueLuAMGe
