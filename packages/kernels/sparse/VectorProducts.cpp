#include "kernels/sparse/VectorProducts.hpp"

#include <cmath>

#include "kernels/Pack.hpp"

namespace MueLuAMGe {
namespace {

KOKKOS_FORCEINLINE_FUNCTION double sumOfProducts(const int* columns, const double* values,
                                                 int count, const double* x) {
  double even = 0;
  double odd = 0;
  int k = 0;
  for (; k + 4 <= count; k += 4) {
    even = even + values[k] * x[columns[k]] + values[k + 2] * x[columns[k + 2]];
    odd = odd + values[k + 1] * x[columns[k + 1]] + values[k + 3] * x[columns[k + 3]];
  }
  for (; k < count; ++k) even += values[k] * x[columns[k]];
  return even + odd;
}

struct MultiplyPanel {
  BlockView matrix;
  const double* x;
  double keep;
  double* y;

  KOKKOS_FUNCTION void operator()(int node) const {
    const int height = matrix.height(node);
    double* rows = y + matrix.rowStarts(node);
    if (matrix.unitRows && matrix.unitColumns) {
      const int first = matrix.blockStarts(node);
      overwrite(*rows, keep,
                sumOfProducts(matrix.columns.data() + first, matrix.values.data() + first,
                              matrix.blockStarts(node + 1) - first, x));
      return;
    }
    for (int i = 0; i < height; i += kLanes) {
      const FirstLanes lanes(smaller(int{kLanes}, height - i));
      const double* value = matrix.panel(node) + i;
      Pack sums[2] = {keep == 0 ? Pack{} : keep * lanes.load(rows + i), Pack{}};
      matrix.forEachColumn(node, [&](int /*other*/, int j) {
        prefetchBeyond(value);
        const Pack sum = sums[0] + x[j] * lanes.load(value);  // two chains, which take turns
        sums[0] = sums[1];
        sums[1] = sum;
        value += height;
      });
      lanes.store(rows + i, sums[0] + sums[1]);
    }
  }
};

struct MultiplyWideRow {
  const std::size_t* starts;
  const int* columns;
  const double* values;
  const double* x;
  double* y;

  KOKKOS_FUNCTION void operator()(int row) const {
    constexpr int kPacks = kWide / kLanes;
    constexpr int kChains = kPacks > 2 ? 1 : 4;  // so that no addition waits for the one before
    Pack sums[kChains][kPacks] = {};
    const auto add = [&](Pack* sum, std::size_t k) {
      const double* from = x + Offset{columns[k]} * kWide;
      for (int p = 0; p < kPacks; ++p) sum[p] += values[k] * load(from + p * kLanes);
    };
    std::size_t k = starts[row];
    const std::size_t last = starts[row + 1];
    for (; k + kChains <= last; k += kChains) {
      prefetchBeyond(values + k);
      for (int c = 0; c < kChains; ++c) add(sums[c], k + c);
    }
    for (; k < last; ++k) add(sums[0], k);
    for (int p = 0; p < kPacks; ++p) {
      for (int c = 1; c < kChains; ++c) sums[0][p] += sums[c][p];
      store(y + Offset{row} * kWide + p * kLanes, sums[0][p]);
    }
  }
};

}  // namespace

void multiplyBlocks(const BlockView& matrix, const ConstVector& x, double keep, const Vector& y) {
  Kokkos::parallel_for("MueLuAMGe::multiply blocks",
                       Range(0, static_cast<int>(matrix.blockStarts.size()) - 1),
                       MultiplyPanel{matrix, x.data(), keep, y.data()});
}

void multiplyRows(const RowsView& matrix, const ConstVector& x, const Vector& y) {
  const double* in = x.data();
  Kokkos::parallel_for(
      "MueLuAMGe::multiply rows", Range(0, static_cast<int>(y.size())), KOKKOS_LAMBDA(int row) {
        matrix.prefetchAfter(row);
        const std::size_t first = matrix.starts(row);
        y(row) = sumOfProducts(matrix.columns.data() + first, matrix.values.data() + first,
                               static_cast<int>(matrix.starts(row + 1) - first), in);
      });
}

void multiplyWide(const RowsView& matrix, const ConstVector& x, const Vector& y) {
  Kokkos::parallel_for("MueLuAMGe::multiply wide", Range(0, static_cast<int>(y.size() / kWide)),
                       MultiplyWideRow{matrix.starts.data(), matrix.columns.data(),
                                       matrix.values.data(), x.data(), y.data()});
}

void multiplySizes(const RowsView& matrix, const ConstVector& x, const Vector& y,
                   const ConstVector& rowLabels, const ConstVector& columnLabels) {
  const bool takesAll = rowLabels.size() == 0;
  Kokkos::parallel_for(
      "MueLuAMGe::multiply sizes", Range(0, static_cast<int>(y.size())), KOKKOS_LAMBDA(int row) {
        double sum = 0;
        matrix.prefetchAfter(row);
        for (std::size_t k = matrix.starts(row); k < matrix.starts(row + 1); ++k) {
          const int column = matrix.columns(k);
          if (takesAll || columnLabels(column) != rowLabels(row))
            sum += std::fabs(matrix.values(k) * x(column));
        }
        y(row) = sum;
      });
}

}  // namespace MueLuAMGe
