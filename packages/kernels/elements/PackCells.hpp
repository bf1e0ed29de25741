#pragma once

#include <optional>

#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Square matrices of one size on the device, in any layout.
struct CellMatrices {
  const double* data;
  int cells;
  int dofs;
  Offset cellStride;
  Offset rowStride;
  Offset columnStride;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int cell, int i, int j) const {
    return data[cell * cellStride + i * rowStride + j * columnStride];
  }
};

/// Their lower triangles, with row i of a cell added to row positions[cell dofs + i], or left out
/// if that is negative. Gives nothing unless all are finite and symmetric.
std::optional<Vector> packTriangles(const CellMatrices& matrices, const std::vector<int>& positions,
                                    const std::vector<Offset>& starts);

/// Cell by cell and row by row, on the host.
std::vector<double> downloadCells(const CellMatrices& matrices);

}  // namespace MueLuAMGe
