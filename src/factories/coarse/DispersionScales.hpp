#pragma once

// What correctDispersion() needs of the set-up of an indefinite system.

#include "factories/level/BlockForm.hpp"

namespace MueLuAMGe {

constexpr const char* kDispersionScales = "MueLuAMGe dispersion scales";

/// The real form of a complex system is negated on half of its rows, and so is σ.
struct DispersionScales {
  MultiVector weights;              ///< W, by which the set-up scales the matrix
  MultiVector signs;                ///< S, of the matrix's diagonal
  std::vector<double> coarseShift;  ///< of the coarse diagonal, for σ = 1
};

/// Leaves them on the coarse level, unless the matrix changes sign. Collective.
void keepDispersionScales(const BlockForm& fine, const Prolongator& p, Level& coarse);

}  // namespace MueLuAMGe
