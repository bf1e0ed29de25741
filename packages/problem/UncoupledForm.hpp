#pragma once

#include "MueLuAMGe/Elements.hpp"

namespace MueLuAMGe {

/// As addComplex(), for a problem whose whole matrix is real: nothing couples the real and the
/// imaginary parts then, and two elements in the place of one spare the zeros between them.
inline void addUncoupled(Elements& elements, std::vector<GlobalIndex> unknowns,
                         std::vector<double> matrix) {
  for (GlobalIndex& id : unknowns) id *= 2;
  elements.add(unknowns, matrix);
  for (GlobalIndex& id : unknowns) ++id;
  for (double& entry : matrix) entry = -entry;
  elements.add(unknowns, matrix);
}

}  // namespace MueLuAMGe
