#pragma once

// How stiff elements are, and with which sign. `unknowns` lists those of each element.

#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {

/// Gershgorin's bound on each element's spectral radius: its largest absolute row sum.
std::vector<double> gershgorinBounds(const ElementMatrices& elements, const Graph& unknowns);

/// For the unknowns 0..count-1, the sums of the elements' positive diagonal entries, and then those
/// of the negative ones, in magnitude.
std::vector<double> diagonalsBySign(const ElementMatrices& elements, const Graph& unknowns,
                                    int count);

}  // namespace MueLuAMGe
