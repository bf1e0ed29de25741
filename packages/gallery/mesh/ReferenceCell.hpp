#pragma once

#include <vector>

#include "problem/CellType.hpp"

namespace MueLuAMGe {

/// The Lagrange basis of a kind of cell at the points of a cubature rule. Functions are in the
/// order of the cell's nodes, and point q's function i is at q * nodes + i.
struct ReferenceCell {
  std::vector<Point> points;
  std::vector<double> weights;
  std::vector<double> values;
  std::vector<Point> gradients;
};

/// Kokkos must be initialized.
ReferenceCell tabulate(const CellType& type);

/// With the nodes in a given order, and the rule of a given degree.
ReferenceCell tabulate(const CellType& type, const std::vector<Point>& nodes, int degree);

/// Just the points and weights of that rule.
ReferenceCell cubatureFor(const CellType& type, int degree);

}  // namespace MueLuAMGe
