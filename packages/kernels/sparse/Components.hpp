#pragma once

#include <utility>

#include "kernels/sparse/VectorProducts.hpp"

namespace MueLuAMGe {

struct Components {
  std::vector<int> firstRowOf;                    ///< the component of each row
  std::vector<std::pair<int, int>> toOtherRanks;  ///< the rows and columns of strong entries
};

/// Connects two rows if their entries in both directions are strong, which is above `least` once
/// multiplied by the weights of row and column. `rowOfColumn` is negative on other ranks' columns.
/// Each row must have its columns in order.
Components findComponents(const RowsView& matrix, const Array<const int>& rowOfColumn,
                          const ConstVector& rowWeights, const ConstVector& columnWeights,
                          double least);

}  // namespace MueLuAMGe
