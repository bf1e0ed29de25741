#pragma once

#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {

/// sumDiagonals() by sign, on the host.
inline std::vector<double> diagonalsBySign(const ElementMatrices& elements, const Graph& unknowns,
                                           int count) {
  return download(sumDiagonals(elements, unknowns, count, true));
}

}  // namespace MueLuAMGe
