#include "kernels/elements/ElementBounds.hpp"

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

std::vector<double> diagonalsBySign(const ElementMatrices& elements, const Graph& unknowns,
                                    int count) {
  const Array<const int> starts = borrow(unknowns.starts);
  const Array<const int> entries = borrow(unknowns.entries);
  const Array<double> sums = zeros<double>("diagonals by sign", 2 * Offset{count});
  forEachWriter(
      "diagonals by sign", {unknowns, count}, KOKKOS_LAMBDA(int element) {
        for (int i = 0; i < starts(element + 1) - starts(element); ++i) {
          const int unknown = entries(starts(element) + i);
          if (unknown < 0 || unknown >= count) continue;
          const double value = elements[element][i * (i + 3) / 2];
          sums(unknown + (value < 0 ? count : 0)) += std::fabs(value);
        }
      });
  return download(sums);
}

}  // namespace MueLuAMGe
