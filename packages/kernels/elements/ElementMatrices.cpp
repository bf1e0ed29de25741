#include "kernels/elements/ElementMatrices.hpp"

#include "kernels/sparse/Schedule.hpp"

namespace MueLuAMGe {

std::vector<double> gershgorinBounds(const ElementMatrices& elements, const Graph& unknowns) {
  const Array<const int> starts = borrow(unknowns.starts);
  const Array<double> bounds = uninitialized<double>("element bounds", unknowns.size());
  Kokkos::parallel_for(
      "MueLuAMGe::Gershgorin bounds", Range(0, unknowns.size()), KOKKOS_LAMBDA(int element) {
        const int size = starts(element + 1) - starts(element);
        const double* triangle = elements[element];
        double bound = 0;
        for (int i = 0; i < size; ++i) {
          double sum = 0;
          for (int j = 0; j < i; ++j) sum += std::fabs(triangle[i * (i + 1) / 2 + j]);
          for (int j = i; j < size; ++j) sum += std::fabs(triangle[j * (j + 1) / 2 + i]);
          bound = larger(bound, sum);
        }
        bounds(element) = bound;
      });
  return download(bounds);
}

Array<double> sumDiagonals(const ElementMatrices& elements, const Graph& rows, int rowCount,
                           bool bySign) {
  Array<double> sums = zeros<double>("element diagonal", Offset{bySign ? 2 : 1} * rowCount);
  const GraphView rowsOf(rows);
  forEachWriter(
      "sum diagonals", {rows, rowCount}, KOKKOS_LAMBDA(int element) {
        const double* triangle = elements[element];
        for (Offset i = 0; i < rowsOf.length(element); ++i) {
          const int row = rowsOf[element][i];
          if (row < 0 || row >= rowCount) continue;
          const double value = triangle[i * (i + 3) / 2];
          sums(row + (bySign && value < 0 ? rowCount : 0)) += bySign ? std::fabs(value) : value;
        }
      });
  return sums;
}

}  // namespace MueLuAMGe
