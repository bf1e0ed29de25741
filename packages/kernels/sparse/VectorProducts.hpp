#pragma once

#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Someone else's matrix in compressed rows.
struct CompressedView {
  Array<const std::size_t> starts;
  Array<const int> columns;
  Array<const double> values;
};

/// y = M x for wide vectors, on as many rows as y has.
void multiplyWide(const CompressedView& matrix, const ConstVector& x, const Vector& y);

}  // namespace MueLuAMGe
