#include "kernels/StripMatrix.hpp"

#include <cmath>

#include "kernels/Pack.hpp"

namespace MueLuAMGe {
namespace {

using Strip = StripMatrix::Strip;

constexpr int kStripPacks = 2;
constexpr int kStripRows = kStripPacks * kLanes;

/// Loads are whole packs, so they run past the last column of the last strip by up to this much.
constexpr int kOverread = kStripRows;

KOKKOS_FORCEINLINE_FUNCTION bool inPart(Part part, const int* position, int row, int column) {
  if (part == Part::all) return true;
  return part == Part::lower ? position[column] < position[row] : position[column] > position[row];
}

template <class Value>
struct FillStrips {
  BlockView matrix;
  Part part;
  Array<const int> position;
  Array<const int> nodeOfStrip;
  Array<const Strip> strips;
  Array<int> columns;
  Array<Value> values;

  KOKKOS_FUNCTION void operator()(int index) const {
    const Strip strip = strips(index);
    const int node = nodeOfStrip(index);
    const int height = matrix.height(node);
    const auto rows = static_cast<int>(strip.height);
    const double* from = matrix.panel(node) + (strip.firstRow - matrix.rowStarts(node));
    Value* to = values.data() + strip.firstValue;
    int* column = columns.data() + strip.firstColumn;
    for (int b = matrix.blockStarts(node); b < matrix.blockStarts(node + 1); ++b) {
      const int other = matrix.columns(b);
      const int width = matrix.width(other);
      if (inPart(part, position.data(), node, other)) {
        for (int j = 0; j < width; ++j, to += rows) {
          *column++ = matrix.columnStarts(other) + j;
          if (rows == 1) {
            *to = static_cast<Value>(from[j * height]);
          } else {
            for (int i = 0; i < rows; ++i) to[i] = static_cast<Value>(from[j * height + i]);
          }
        }
      }
      from += Offset{width} * height;
    }
  }
};

template <class Value>
struct Strips {
  const Strip* strips;
  const int* columns;
  const Value* values;

  /// Calls finish(row, (M x)[row]) for each row of a strip.
  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION void times(int index, const double* x, const Finish& finish) const {
    const Strip strip = strips[index];
    const auto height = static_cast<int>(strip.height);
    const auto width = static_cast<int>(strips[index + 1].firstColumn - strip.firstColumn);
    const int* column = columns + strip.firstColumn;
    const Value* value = values + strip.firstValue;
    if (height == 1) {
      finish(strip.firstRow, rowTimes(column, value, width, x));
      return;
    }
    double sums[kStripRows];
    if (height <= kLanes) {
      stripTimes<1>(column, value, height, width, x, sums);
    } else {
      stripTimes<kStripPacks>(column, value, height, width, x, sums);
    }
    for (int i = 0; i < height; ++i) finish(strip.firstRow + i, sums[i]);
  }

  KOKKOS_FORCEINLINE_FUNCTION static double rowTimes(const int* column, const Value* value,
                                                     int width, const double* x) {
    double even = 0;
    double odd = 0;
    const int* last = column + width;
    for (; column + 1 < last; column += 2, value += 2) {
      even += value[0] * x[column[0]];
      odd += value[1] * x[column[1]];
    }
    if (column < last) even += value[0] * x[column[0]];
    return even + odd;
  }

  /// Lanes beyond the height hold entries of the next column; their sums are never used.
  template <int Packs>
  KOKKOS_FORCEINLINE_FUNCTION static void stripTimes(const int* column, const Value* value,
                                                     int height, int width, const double* x,
                                                     double* sums) {
    constexpr int kChains = 3;
    Pack sum[kChains][Packs] = {};
    const auto addColumn = [&](int chain) {
      for (int p = 0; p < Packs; ++p) sum[chain][p] += load(value + p * kLanes) * x[*column];
      value += height;
      ++column;
    };
    for (; width >= kChains; width -= kChains) {
      for (int chain = 0; chain < kChains; ++chain) addColumn(chain);
    }
    for (; width > 0; --width) addColumn(0);
    for (int p = 0; p < Packs; ++p) store(sums + p * kLanes, sum[0][p] + sum[1][p] + sum[2][p]);
  }
};

template <class Value>
struct MultiplyStrip {
  Strips<Value> matrix;
  double factor;
  const double* x;
  double keep;
  double* y;

  KOKKOS_FUNCTION void operator()(int index) const {
    matrix.times(index, x, [&](int row, double sum) {
      y[row] = keep == 0 ? factor * sum : factor * sum + keep * y[row];
    });
  }
};

template <class Value>
struct ResidualStrip {
  Strips<Value> matrix;
  const double* b;
  const double* x;
  double* product;

  KOKKOS_FUNCTION void operator()(int index) const {
    matrix.times(index, x,
                 [&](int row, double sum) { product[row] = b[row] - x[row] - product[row] - sum; });
  }
};

template <class Value>
struct AddTransposedStrip {
  Strips<Value> matrix;
  const double* x;
  double* y;
  bool concurrent;

  KOKKOS_FORCEINLINE_FUNCTION void add(int column, double value) const {
    addShared(y[column], value, concurrent);
  }

  KOKKOS_FUNCTION void operator()(int index) const {
    const Strip strip = matrix.strips[index];
    const auto height = static_cast<int>(strip.height);
    const int* column = matrix.columns + strip.firstColumn;
    const int* last = matrix.columns + matrix.strips[index + 1].firstColumn;
    const Value* value = matrix.values + strip.firstValue;
    if (height == 1) {
      const double factor = x[strip.firstRow];
      for (; column < last; ++column, ++value) add(*column, *value * factor);
      return;
    }
    const Pack low = FirstLanes(smaller(height, int{kLanes})).load(x + strip.firstRow);
    if (height <= kLanes) {
      for (; column < last; ++column, value += height) add(*column, sumOfLanes(load(value) * low));
      return;
    }
    const Pack high = FirstLanes(height - kLanes).load(x + strip.firstRow + kLanes);
    for (; column < last; ++column, value += height) {
      add(*column, sumOfLanes(load(value) * low + load(value + kLanes) * high));
    }
  }
};

template <class Value>
struct SweepStrips {
  Strips<Value> matrix;
  int first;
  int last;
  const double* b;
  double* product;
  double* x;

  KOKKOS_FUNCTION void operator()(int /*only thread*/) const {
    const int step = first < last ? 1 : -1;
    const int back = first < last ? 0 : 1;
    for (int index = first; index != last; index += step) {
      matrix.times(index - back, x, [&](int row, double sum) {
        x[row] = b[row] - product[row] - sum;
        product[row] = sum;
      });
    }
  }
};

template <class Value>
Array<Value> fillStrips(FillStrips<Value> fill, Offset count) {
  fill.values = uninitialized<Value>("strip values", count + kOverread);
  Kokkos::deep_copy(slice(fill.values, count, count + kOverread), Value{});
  Kokkos::parallel_for("MueLuAMGe::fill strips",
                       Range(0, static_cast<int>(fill.nodeOfStrip.size())), fill);
  Kokkos::fence();
  return fill.values;
}

}  // namespace

int StripMatrix::stripsPerNode(int height) { return (height + kStripRows - 1) / kStripRows; }

StripMatrix::StripMatrix(const BlockMatrix& matrix, Precision precision, Part part,
                         const std::vector<int>& sequence, const std::vector<int>& position) {
  std::vector<Strip> strips;
  std::vector<int> nodeOfStrip;
  strips.reserve(matrix.rowNodes() + 1);
  Strip next{};
  for (int k = 0; k < matrix.rowNodes(); ++k) {
    const int node = sequence.empty() ? k : sequence[k];
    int width = 0;
    for (const int other : matrix.blocks[node]) {
      width += inPart(part, position.data(), node, other) ? matrix.width(other) : 0;
    }
    for (int row = matrix.rowStarts[node]; row < matrix.rowStarts[node + 1]; row += kStripRows) {
      next.firstRow = row;
      next.height = std::min(kStripRows, matrix.rowStarts[node + 1] - row);
      strips.push_back(next);
      nodeOfStrip.push_back(node);
      next.firstValue += static_cast<std::uint64_t>(width) * next.height;
      next.firstColumn += width;
    }
  }
  strips.push_back(next);
  strips_ = upload("strips", strips);
  columns_ = uninitialized<int>("strip columns", next.firstColumn);
  const auto fill = [&](auto zero) {
    return fillStrips<decltype(zero)>(
        {BlockView(matrix), part, borrow(position), borrow(nodeOfStrip), strips_, columns_, {}},
        next.firstValue);
  };
  if (precision == Precision::single) {
    singleValues_ = fill(0.0F);
  } else {
    fullValues_ = fill(0.0);
  }
}

std::size_t StripMatrix::bytes() const {
  return strips_.size() * sizeof(Strip) + columns_.size() * sizeof(int) +
         singleValues_.size() * sizeof(float) + fullValues_.size() * sizeof(double);
}

template <class Work>
void StripMatrix::withValues(const Work& work) const {
  if (singleValues_.size() > 0) {
    work(Strips<float>{strips_.data(), columns_.data(), singleValues_.data()}, 0.0F);
  } else {
    work(Strips<double>{strips_.data(), columns_.data(), fullValues_.data()}, 0.0);
  }
}

void StripMatrix::multiply(double factor, const ConstVector& x, double keep,
                           const Vector& y) const {
  withValues([&](auto strips, auto zero) {
    Kokkos::parallel_for("MueLuAMGe::multiply strips", Range(0, stripCount()),
                         MultiplyStrip<decltype(zero)>{strips, factor, x.data(), keep, y.data()});
  });
}

void StripMatrix::finishResidual(const ConstVector& b, const ConstVector& x,
                                 const Vector& product) const {
  withValues([&](auto strips, auto zero) {
    Kokkos::parallel_for("MueLuAMGe::residual strips", Range(0, stripCount()),
                         ResidualStrip<decltype(zero)>{strips, b.data(), x.data(), product.data()});
  });
}

void StripMatrix::addTransposed(const ConstVector& x, const Vector& y) const {
  const bool concurrent = Execution().concurrency() > 1;
  withValues([&](auto strips, auto zero) {
    Kokkos::parallel_for(
        "MueLuAMGe::add transposed strips", Range(0, stripCount()),
        AddTransposedStrip<decltype(zero)>{strips, x.data(), y.data(), concurrent});
  });
}

void StripMatrix::sweep(int first, int last, const ConstVector& b, const Vector& product,
                        const Vector& x) const {
  withValues([&](auto strips, auto zero) {
    Kokkos::parallel_for(
        "MueLuAMGe::sweep strips", Range(0, 1),
        SweepStrips<decltype(zero)>{strips, first, last, b.data(), product.data(), x.data()});
  });
}

}  // namespace MueLuAMGe
