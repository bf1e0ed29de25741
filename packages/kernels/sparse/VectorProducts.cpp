#include "kernels/sparse/CompressedProduct.hpp"

#include "kernels/Pack.hpp"

namespace MueLuAMGe {
namespace {

struct MultiplyWideRow {
  const std::size_t* starts;
  const int* columns;
  const double* values;
  const double* x;
  double* y;

  KOKKOS_FUNCTION void operator()(int row) const {
    constexpr int kPacks = kWide / kLanes;
    Pack sums[kPacks] = {};
    for (std::size_t k = starts[row], last = starts[row + 1]; k < last; ++k) {
      const double* from = x + Offset{columns[k]} * kWide;
      for (int p = 0; p < kPacks; ++p) sums[p] += values[k] * load(from + p * kLanes);
    }
    for (int p = 0; p < kPacks; ++p) store(y + Offset{row} * kWide + p * kLanes, sums[p]);
  }
};

}  // namespace

void multiplyWide(const CompressedView& matrix, const ConstVector& x, const Vector& y) {
  Kokkos::parallel_for("MueLuAMGe::multiply wide", Range(0, static_cast<int>(y.size() / kWide)),
                       MultiplyWideRow{matrix.starts.data(), matrix.columns.data(),
                                       matrix.values.data(), x.data(), y.data()});
}

}  // namespace MueLuAMGe
