#pragma once

// The inner loops of SlicedEll.

#include "kernels/Pack.hpp"
#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe {

constexpr int kSliceRows = 2 * kLanes;

/// Spare entries before and after the arrays. Loads are whole packs, so they run past the last
/// column of the last slice, and prefetches reach this far either way.
constexpr int kSliceMargin = 768;

/// A slice of one row is padded with zeros to one entry and groups of four, unless it is empty.
/// Rows of unstructured meshes then mostly take equally many steps, and miss no branch.
constexpr int kInGroup = 4;
inline int paddedRowLength(int length) {
  return length == 0 ? 0 : 1 + (length + kInGroup - 2) / kInGroup * kInGroup;
}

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

  /// The columns of a slice in the direction in which slices are being taken, so that a whole sweep
  /// reads memory in one direction.
  struct Walk {
    const int* column;
    const Value* value;
    int left;
    int step;
    Offset stride;

    /// The hardware's own prefetching stops at each page.
    KOKKOS_FORCEINLINE_FUNCTION void prefetchValues() const {
      prefetch(value + step * kSliceMargin, value + step * kSliceMargin + 1);
    }
    KOKKOS_FORCEINLINE_FUNCTION void advance(int count) {
      column += Offset{count} * step;
      value += count * stride;
      left -= count;
    }
  };

  /// `step` is 1 or -1.
  KOKKOS_FORCEINLINE_FUNCTION Walk walkOver(int index, int step) const {
    const SlicedEll::Slice slice = slices[index];
    const auto height = static_cast<Offset>(slice.height);
    const auto width = static_cast<int>(slices[index + 1].firstColumn - slice.firstColumn);
    const Offset first = step > 0 ? 0 : width - 1;
    const int* column = columns + slice.firstColumn + first;
    prefetch(column + step * kSliceMargin, column + step * kSliceMargin + 1);
    return {column, values + slice.firstValue + first * height, width, step, step * height};
  }

  KOKKOS_FORCEINLINE_FUNCTION void prefetchSlice(int index) const {
    prefetch(columns + slices[index].firstColumn, columns + slices[index + 1].firstColumn);
    prefetch(values + slices[index].firstValue, values + slices[index + 1].firstValue);
  }

  /// Calls finish(rows, M x on those rows) for the rows of a slice.
  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION void times(int index, int step, const double* x,
                                         const Finish& finish) const {
    const SlicedEll::Slice slice = slices[index];
    const auto height = static_cast<int>(slice.height);
    Walk walk = walkOver(index, step);
    if (height == 1) {
      finish(OneRow{slice.firstRow}, sumOfRow(walk, x));
    } else if (height == 2) {
      finishTwoRows(slice.firstRow, walk, x, finish);
    } else if (height <= kLanes) {
      Pack even{};
      Pack odd{};
      for (; walk.left > 1; walk.advance(2)) {
        walk.prefetchValues();
        even += load(walk.value) * x[walk.column[0]];  // lanes beyond the height are never used
        odd += load(walk.value + walk.stride) * x[walk.column[step]];
      }
      if (walk.left > 0) even += load(walk.value) * x[*walk.column];
      finishLanes(slice.firstRow, height, even + odd, finish);
    } else {
      Pack low{};
      Pack high{};
      for (; walk.left > 0; walk.advance(1)) {
        walk.prefetchValues();
        low += load(walk.value) * x[*walk.column];
        high += load(walk.value + kLanes) * x[*walk.column];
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

  /// The last entries are added last, since they may wait for the row before.
  KOKKOS_FORCEINLINE_FUNCTION static double sumOfRow(Walk walk, const double* x) {
    if (walk.left == 0) return 0;
    walk.stride = walk.step;
    walk.prefetchValues();
    const auto term = [&](int k) {
      return walk.value[k * walk.step] * x[walk.column[k * walk.step]];
    };
    double even = 0;
    double odd = 0;
    for (; walk.left > 1; walk.advance(kInGroup)) {
      even = even + term(0) + term(2);
      odd = odd + term(1) + term(3);
    }
    return even + odd + term(0);
  }

  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION static void finishTwoRows(int row, Walk walk, const double* x,
                                                        const Finish& finish) {
    constexpr int kHeight = 2;
    double even[kHeight] = {};
    double odd[kHeight] = {};
    walk.stride = Offset{walk.step} * kHeight;
    walk.prefetchValues();
    if (walk.left % 2 != 0) {
      for (int i = 0; i < kHeight; ++i) even[i] = walk.value[i] * x[*walk.column];
      walk.advance(1);
    }
    for (; walk.left != 0; walk.advance(2)) {
      for (int i = 0; i < kHeight; ++i) {
        even[i] += walk.value[i] * x[walk.column[0]];
        odd[i] += walk.value[walk.stride + i] * x[walk.column[walk.step]];
      }
    }
    for (int i = 0; i < kHeight; ++i) finish(OneRow{row + i}, even[i] + odd[i]);
  }

  /// y += Mᵀ x for one slice.
  KOKKOS_FORCEINLINE_FUNCTION void addTransposed(int index, const double* x, double* y) const {
    const SlicedEll::Slice slice = slices[index];
    const auto height = static_cast<int>(slice.height);
    const auto forColumns = [&](const auto& sumOf) {
      Walk walk = walkOver(index, 1);
      for (; walk.left > 1; walk.advance(2)) {
        walk.prefetchValues();
        double* const to[2] = {y + walk.column[0], y + walk.column[1]};
        const double sums[2] = {sumOf(walk.value), sumOf(walk.value + walk.stride)};
        *to[0] += sums[0];
        *to[1] += sums[1];
      }
      if (walk.left > 0) y[*walk.column] += sumOf(walk.value);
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
