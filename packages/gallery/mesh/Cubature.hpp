#pragma once

#include <vector>

#include "problem/CellType.hpp"

namespace MueLuAMGe {

struct Cubature {
  std::vector<Point> points;
  std::vector<double> weights;
};

/// A rule with positive weights that passes the patch test on curved cells of the type.
/// Kokkos must be initialized.
Cubature cubatureFor(const CellType& type);

}  // namespace MueLuAMGe
