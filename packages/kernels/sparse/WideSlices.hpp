#pragma once

// The inner loops of SlicedEll for kWide vectors at once. Vector lanes run across the vectors.

#include "kernels/sparse/SlicedEllProducts.hpp"

namespace MueLuAMGe {

template <class Value>
struct WideSlices {
  static constexpr int kPacks = kWide / kLanes;
  static constexpr int kRowsInRegisters = kLanes > 2 ? 4 : 3;

  struct PackOfRow {
    Offset place;
    KOKKOS_FORCEINLINE_FUNCTION Pack get(const double* vector) const {
      return load(vector + place);
    }
    KOKKOS_FORCEINLINE_FUNCTION void set(double* vector, Pack value) const {
      store(vector + place, value);
    }
  };
  /// Some rows of a slice.
  struct Strip {
    int row;
    typename Slices<Value>::Walk walk;
  };

  Slices<Value> matrix;

  /// Calls visit(strip, its height as a type).
  template <class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void forEachStrip(int index, int step, const Visit& visit) const {
    const SlicedEll::Slice slice = matrix.slices[index];
    const auto height = static_cast<int>(slice.height);
    for (int top = 0; top < height; top += kRowsInRegisters) {
      Strip strip{slice.firstRow + top, matrix.walkOver(index, step)};
      strip.walk.value += top;
      const int rows = smaller(int{kRowsInRegisters}, height - top);
      if (rows == 1) visit(strip, std::integral_constant<int, 1>());
      if (rows == 2) visit(strip, std::integral_constant<int, 2>());
      if (rows == 3) visit(strip, std::integral_constant<int, 3>());
      if (rows == 4) visit(strip, std::integral_constant<int, 4>());
    }
  }

  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION void times(int index, int step, const double* x,
                                         const Finish& finish) const {
    forEachStrip(index, step, [&](const Strip& strip, auto rows) {
      constexpr int kRows = decltype(rows)::value;
      Pack sums[kRows * kPacks] = {};
      for (auto walk = strip.walk; walk.left > 0; walk.advance(1)) {
        walk.prefetchValues();
        const double* from = x + Offset{*walk.column} * kWide;
        AMGE_UNROLL
        for (int k = 0; k < kRows * kPacks; ++k)
          sums[k] += loadToAll(walk.value + k / kPacks) * load(from + k % kPacks * kLanes);
      }
      AMGE_UNROLL
      for (int k = 0; k < kRows * kPacks; ++k)
        finish(PackOfRow{Offset{strip.row} * kWide + k * kLanes}, sums[k]);
    });
  }

  KOKKOS_FORCEINLINE_FUNCTION void addTransposed(int index, const double* x, double* y) const {
    forEachStrip(index, 1, [&](const Strip& strip, auto rows) {
      constexpr int kRows = decltype(rows)::value;
      Pack given[kRows][kPacks];
      for (int i = 0; i < kRows; ++i) {
        for (int p = 0; p < kPacks; ++p)
          given[i][p] = load(x + Offset{strip.row + i} * kWide + p * kLanes);
      }
      for (auto walk = strip.walk; walk.left > 0; walk.advance(1)) {
        walk.prefetchValues();
        double* to = y + Offset{*walk.column} * kWide;
        for (int p = 0; p < kPacks; ++p) {
          Pack sum = load(to + p * kLanes);
          for (int i = 0; i < kRows; ++i) sum += loadToAll(walk.value + i) * given[i][p];
          store(to + p * kLanes, sum);
        }
      }
    });
  }
};

}  // namespace MueLuAMGe
