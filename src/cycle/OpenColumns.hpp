#pragma once

#include "kernels/sparse/Vectors.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

/// The same columns of an operator's argument and result, on the device, for as long as this lasts.
struct OpenColumns {
  OpenColumns(const MultiVector& x, MultiVector& y, std::size_t first, std::size_t last) {
    for (std::size_t column = first; column < last; ++column) {
      const auto [argument, argumentView] = readColumn(x, column);
      const auto [result, resultView] = writeColumn(y, column);
      read.push_back(argument);
      written.push_back(result);
      views.insert(views.end(), {argumentView, resultView});
    }
  }

  std::vector<ConstVector> read;
  std::vector<Vector> written;
  std::vector<std::shared_ptr<const void>> views;
};

}  // namespace MueLuAMGe
