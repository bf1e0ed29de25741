#pragma once

// The inner loops of SlicedEll.

#include "kernels/Pack.hpp"
#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe {

constexpr int kSliceRows = 2 * kLanes;

/// Spare entries before and after the arrays. Loads are whole packs, so they run past the last
/// column of the last slice, and prefetches reach this far either way.
constexpr int kSliceMargin = 768;

/// Rows of a vector, one number or one pack at a time, so that a formula is written once for both.
struct OneRow {
  int row;
  KOKKOS_FORCEINLINE_FUNCTION double get(const double* vector) const { return vector[row]; }
  KOKKOS_FORCEINLINE_FUNCTION void set(double* vector, double value) const { vector[row] = value; }
};
struct RowsInLanes {
  int row;
  FirstLanes lanes;
  KOKKOS_FORCEINLINE_FUNCTION Pack get(const double* vector) const {
    return lanes.load(vector + row);
  }
  KOKKOS_FORCEINLINE_FUNCTION void set(double* vector, Pack value) const {
    lanes.store(vector + row, value);
  }
};

template <class Value>
struct Slices {
  const SlicedEll::Slice* slices;
  const int* columns;
  const Value* values;

  /// Calls finish(rows, M x on those rows) for the rows of a slice. `step` is the direction in
  /// which slices are being taken.
  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION void times(int index, int step, const double* x,
                                         const Finish& finish) const {
    const SlicedEll::Slice slice = slices[index];
    const auto height = static_cast<int>(slice.height);
    const int* column = columns + slice.firstColumn;
    const int* last = columns + slices[index + 1].firstColumn;
    const Value* value = values + slice.firstValue;
    // The hardware's own prefetching stops at each page.
    prefetch(column + step * kSliceMargin, column + step * kSliceMargin + 1);
    prefetch(value + step * kSliceMargin, value + step * kSliceMargin + 1);
    if (height == 1) {
      finishLowSlice<1>(slice.firstRow, column, last, value, x, finish);
    } else if (height == 2) {
      finishLowSlice<2>(slice.firstRow, column, last, value, x, finish);
    } else if (height <= kLanes) {
      Pack even{};
      Pack odd{};
      for (; column + 1 < last; column += 2, value += Offset{2} * height) {
        even += load(value) * x[column[0]];  // lanes beyond the height are never used
        odd += load(value + height) * x[column[1]];
      }
      if (column < last) even += load(value) * x[*column];
      finishLanes(slice.firstRow, height, even + odd, finish);
    } else {
      Pack low{};
      Pack high{};
      for (; column < last; ++column, value += height) {
        low += load(value) * x[*column];
        high += load(value + kLanes) * x[*column];
      }
      finish(RowsInLanes{slice.firstRow, FirstLanes(kLanes)}, low);
      finish(RowsInLanes{slice.firstRow + kLanes, FirstLanes(height - kLanes)}, high);
    }
  }

  /// A later load of one number cannot be served from a partial vector store, so short slices,
  /// whose results the next slice needs at once, are stored number by number.
  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION static void finishLanes(int row, int height, Pack sum,
                                                      const Finish& finish) {
    if (kLanes > 2 && height == 3) {
      for (int i = 0; i < 3; ++i) finish(OneRow{row + i}, lane(sum, i % kLanes));
    } else {
      finish(RowsInLanes{row, FirstLanes(height)}, sum);
    }
  }

  template <int Height, class Finish>
  KOKKOS_FORCEINLINE_FUNCTION static void finishLowSlice(int row, const int* column,
                                                         const int* last, const Value* value,
                                                         const double* x, const Finish& finish) {
    double even[Height] = {};
    double odd[Height] = {};
    if ((last - column) % 2 != 0) {
      for (int i = 0; i < Height; ++i) even[i] = value[i] * x[*column];
      ++column;
      value += Height;
    }
    for (; column != last; column += 2, value += Offset{2} * Height) {
      for (int i = 0; i < Height; ++i) {
        even[i] += value[i] * x[column[0]];
        odd[i] += value[Height + i] * x[column[1]];
      }
    }
    for (int i = 0; i < Height; ++i) finish(OneRow{row + i}, even[i] + odd[i]);
  }

  /// y += Mᵀ x for one slice.
  KOKKOS_FORCEINLINE_FUNCTION void addTransposed(int index, const double* x, double* y) const {
    const SlicedEll::Slice slice = slices[index];
    const auto height = static_cast<int>(slice.height);
    const auto forColumns = [&](const auto& sumOf) {
      const Value* value = values + slice.firstValue;
      const int* last = columns + slices[index + 1].firstColumn;
      for (const int* column = columns + slice.firstColumn; column < last;
           ++column, value += height) {
        y[*column] += sumOf(value);
      }
    };
    const double* rows = x + slice.firstRow;
    const double first = rows[0];
    if (height == 1) {
      forColumns([&](const Value* value) { return value[0] * first; });
    } else if (height == 2) {
      const double second = rows[1];
      forColumns([&](const Value* value) { return value[0] * first + value[1] * second; });
    } else if (height <= kLanes) {
      const Pack low = FirstLanes(height).load(rows);
      forColumns([&](const Value* value) { return sumOfLanes(load(value) * low); });
    } else {
      const Pack low = load(rows);
      const Pack high = FirstLanes(height - kLanes).load(rows + kLanes);
      forColumns([&](const Value* value) {
        return sumOfLanes(load(value) * low + load(value + kLanes) * high);
      });
    }
  }
};

template <class Value>
Slices<Value> SlicedEll::view() const {
  if constexpr (std::is_same_v<Value, float>) {
    return {slices_.data(), columns_.data(), singleValues_.data()};
  } else {
    return {slices_.data(), columns_.data(), fullValues_.data()};
  }
}

}  // namespace MueLuAMGe
