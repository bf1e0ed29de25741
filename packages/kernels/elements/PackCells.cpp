#include "kernels/elements/PackCells.hpp"

#include <cmath>

namespace MueLuAMGe {

std::optional<Vector> packTriangles(const CellMatrices& matrices, const std::vector<int>& positions,
                                    const std::vector<Offset>& starts) {
  constexpr double kRounding = 1e-11;
  const Vector triangles = zeros<double>("element triangles", starts.back());
  const Array<const int> places = borrow(positions);
  const Array<const Offset> first = borrow(starts);
  int irregular = 0;
  Kokkos::parallel_reduce(
      "MueLuAMGe::pack cells", Range(0, matrices.cells),
      KOKKOS_LAMBDA(int cell, int& count) {
        const int* place = places.data() + Offset{cell} * matrices.dofs;
        for (int i = 0; i < matrices.dofs; ++i) {
          for (int j = 0; j < matrices.dofs; ++j) {
            if (place[j] < 0 || place[j] > place[i]) continue;
            const double lower = matrices(cell, i, j);
            const double upper = matrices(cell, j, i);
            const double scale = std::fabs(matrices(cell, i, i) * matrices(cell, j, j));
            if (!((lower - upper) * (lower - upper) <= kRounding * kRounding * scale)) count = 1;
            triangles(first(cell) + Offset{place[i]} * (place[i] + 1) / 2 + place[j]) +=
                0.5 * (lower + upper);
          }
        }
      },
      irregular);
  return irregular == 0 ? std::optional(triangles) : std::nullopt;
}

std::vector<double> downloadCells(const CellMatrices& matrices) {
  const Offset square = Offset{matrices.dofs} * matrices.dofs;
  const Vector all = uninitialized<double>("element matrices", matrices.cells * square);
  Kokkos::parallel_for(
      "MueLuAMGe::copy cells", Range(0, matrices.cells), KOKKOS_LAMBDA(int cell) {
        for (int k = 0; k < square; ++k)
          all(cell * square + k) = matrices(cell, k / matrices.dofs, k % matrices.dofs);
      });
  return download(all);
}

}  // namespace MueLuAMGe
