#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {

Array<double> sumDiagonals(const ElementMatrices& elements, const Graph& rows, int rowCount) {
  Array<double> sum = zeros<double>("element diagonal", rowCount);
  const Array<const int> starts = borrow(rows.starts);
  const Array<const int> entries = borrow(rows.entries);
  const bool concurrent = Execution().concurrency() > 1;
  Kokkos::parallel_for(
      "MueLuAMGe::sum diagonals", Range(0, rows.size()), KOKKOS_LAMBDA(int element) {
        const double* triangle = elements[element];
        for (Offset i = 0; i < starts(element + 1) - starts(element); ++i) {
          const int row = entries(starts(element) + i);
          if (row >= 0 && row < rowCount)
            addShared(sum(row), triangle[i * (i + 3) / 2], concurrent);
        }
      });
  Kokkos::fence();
  return sum;
}

}  // namespace MueLuAMGe
