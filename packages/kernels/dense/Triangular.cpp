#include "kernels/dense/Triangular.hpp"

#include "kernels/Pack.hpp"

namespace MueLuAMGe {
namespace {

/// Takes long and short rows in turn, so that equal ranges have equal work.
KOKKOS_FORCEINLINE_FUNCTION int fromBothEnds(int k, int count) {
  return k % 2 == 0 ? k / 2 : count - 1 - k / 2;
}

}  // namespace

void multiplyLower(const ConstVector& lower, const ConstVector& x, const Vector& y) {
  constexpr int kRows = kRunsOnHost ? 64 : 1;
  const auto size = static_cast<int>(x.size());
  const int strips = (size + kRows - 1) / kRows;
  Kokkos::parallel_for(
      "MueLuAMGe::multiply lower", Range(0, strips), KOKKOS_LAMBDA(int k) {
        const int top = fromBothEnds(k, strips) * kRows;
        const int rows = smaller(int{kRows}, size - top);
        double sums[kRows] = {};
        for (int j = 0; j < top + rows; ++j) {
          const double* column = lower.data() + Offset{j} * size + top;
          const double factor = x(j);
          for (int i = 0; i < rows; ++i) sums[i] += factor * column[i];
        }
        for (int i = 0; i < rows; ++i) y(top + i) = sums[i];
      });
}

void multiplyLowerTransposed(const ConstVector& lower, const ConstVector& x, int first,
                             const Vector& y) {
  const auto size = static_cast<int>(x.size());
  const auto count = static_cast<int>(y.size());
  Kokkos::parallel_for(
      "MueLuAMGe::multiply lower transposed", Range(0, count), KOKKOS_LAMBDA(int k) {
        const int j = first + fromBothEnds(k, count);
        const double* column = lower.data() + Offset{j} * size;
        Pack sums{};
        int i = j;
        for (; i + kLanes <= size; i += kLanes) sums += load(column + i) * load(x.data() + i);
        double sum = sumOfLanes(sums);
        for (; i < size; ++i) sum += column[i] * x(i);
        y(j - first) = sum;
      });
}

}  // namespace MueLuAMGe
