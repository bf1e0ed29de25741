#include "kernels/elements/ElementMatrices.hpp"

#include "kernels/sparse/Schedule.hpp"

namespace MueLuAMGe {

Array<double> sumDiagonals(const ElementMatrices& elements, const Graph& rows, int rowCount) {
  Array<double> sum = zeros<double>("element diagonal", rowCount);
  const Array<const int> starts = borrow(rows.starts);
  const Array<const int> entries = borrow(rows.entries);
  forEachWriter(
      "sum diagonals", {rows, rowCount}, KOKKOS_LAMBDA(int element) {
        const double* triangle = elements[element];
        for (Offset i = 0; i < starts(element + 1) - starts(element); ++i) {
          const int row = entries(starts(element) + i);
          if (row >= 0 && row < rowCount) sum(row) += triangle[i * (i + 3) / 2];
        }
      });
  return sum;
}

}  // namespace MueLuAMGe
