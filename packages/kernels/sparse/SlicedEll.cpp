#include "kernels/sparse/SlicedEll.hpp"

#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/WideSlices.hpp"

namespace MueLuAMGe {
namespace {

using Slice = SlicedEll::Slice;

/// Whether a block of some row belongs to a part.
struct PartFilter {
  KOKKOS_FUNCTION PartFilter(Part part, const int* positions, int row)
      : position(positions),
        sign(part == Part::upper ? -1 : 1),
        limit(part == Part::all ? 0
                                : sign * positions[row] + (part == Part::lowerAndDiagonal ? 1 : 0)),
        all(part == Part::all) {}
  KOKKOS_FORCEINLINE_FUNCTION bool operator()(int node) const {
    return all ? true : sign * position[node] < limit;
  }

  const int* position;
  int sign;
  int limit;
  bool all;
};

template <class Value>
struct FillSlices {
  BlockView matrix;
  Part part;
  Array<const int> position;
  Array<const int> nodeOfSlice;
  Array<const Slice> slices;
  Array<int> columns;
  Array<Value> values;

  KOKKOS_FUNCTION void operator()(int index) const {
    const Slice slice = slices(index);
    const int node = nodeOfSlice(index);
    const int height = matrix.height(node);
    const auto rows = static_cast<int>(slice.height);
    const PartFilter wanted(part, position.data(), node);
    const int* starts = matrix.columnStarts.data();
    const int* other = matrix.columns.data() + matrix.blockStarts(node);
    const int* last = matrix.columns.data() + matrix.blockStarts(node + 1);
    const double* from = matrix.panel(node) + (slice.firstRow - matrix.rowStarts(node));
    Value* to = values.data() + slice.firstValue;
    int* column = columns.data() + slice.firstColumn;
    const int* end = columns.data() + slices(index + 1).firstColumn;
    if (height == 1 && matrix.unitColumns) {
      prefetchAhead(from, last - other);
      prefetchAhead(other, last - other);
      for (; other != last && column != end; ++other, ++from) {
        *column = *other;  // with no branch: the next entry overwrites one that is not wanted
        *to = static_cast<Value>(*from);
        const int kept = wanted(*other) ? 1 : 0;
        column += kept;
        to += kept;
      }
      other = last;
    }
    // The values of consecutive blocks are one run, if the slice has all rows of the node.
    while (other != last) {
      for (; other != last && !wanted(*other); ++other)
        from += Offset{height} * (starts[*other + 1] - starts[*other]);
      const int* first = column;
      for (; other != last && wanted(*other); ++other) {
        for (int j = starts[*other], end = starts[*other + 1]; j < end; ++j) *column++ = j;
      }
      const Offset width = column - first;
      const Offset length = rows == height ? width * rows : rows;
      const double* run = from;
      for (const Value* stop = to + width * rows; to != stop; to += length, run += height) {
        for (Offset i = 0; i < length; ++i) to[i] = static_cast<Value>(run[i]);
      }
      from += width * height;
    }
    for (; column != end; ++column) {  // a column that the row reads anyway is safe to read
      *column = column[-1];
      *to++ = 0;
    }
  }
};

template <class Matrix>
struct MultiplySlice {
  Matrix matrix;
  double factor;
  const double* x;
  double keep;
  double* y;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int index) const {
    matrix.times(index, 1, x, [&](auto rows, auto sum) {
      rows.set(y, keep == 0 ? factor * sum : factor * sum + keep * rows.get(y));
    });
  }
};

template <class Matrix>
struct ResidualSlice {
  Matrix matrix;
  const double* b;
  const double* x;
  double* product;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int index) const {
    matrix.times(index, 1, x, [&](auto rows, auto sum) {
      rows.set(product, rows.get(b) - rows.get(x) - rows.get(product) - sum);
    });
  }
};

template <class Matrix>
struct AddTransposedSlices {
  Matrix matrix;
  const int* runStarts;
  const double* x;
  double* y;

  KOKKOS_FUNCTION void operator()(int run) const {
    const Matrix slices = matrix;
    for (int index = runStarts[run], last = runStarts[run + 1]; index < last; ++index)
      slices.addTransposed(index, x, y);
  }
};

template <class Matrix>
struct SweepSlices {
  Matrix matrix;
  const int* runStarts;
  bool back;
  const double* b;
  double* product;
  double* x;

  KOKKOS_FUNCTION void operator()(int run) const {
    const auto relax = [*this](auto rows, auto sum) {
      rows.set(x, rows.get(b) - rows.get(product) - sum);
      rows.set(product, sum);
    };
    const Matrix slices = matrix;
    const int first = runStarts[run];
    const int last = runStarts[run + 1];
    if (back) {
      for (int index = last - 1; index >= first; --index) slices.times(index, -1, x, relax);
    } else {
      for (int index = first; index < last; ++index) slices.times(index, 1, x, relax);
    }
  }
};

template <class Value>
Array<Value> fillSlices(FillSlices<Value> fill, Offset count) {
  fill.values = uninitialized<Value>("slice values", count + kSliceMargin);
  Kokkos::deep_copy(slice(fill.values, count, count + kSliceMargin), Value{});
  Kokkos::parallel_for("MueLuAMGe::fill slices",
                       Range(0, static_cast<int>(fill.nodeOfSlice.size())), fill);
  Kokkos::fence();
  return fill.values;
}

}  // namespace

int SlicedEll::slicesPerNode(int height) { return (height + kSliceRows - 1) / kSliceRows; }

SlicedEll::SlicedEll(const BlockMatrix& matrix, Precision precision, Part part,
                     const std::vector<int>& sequence, const std::vector<int>& position) {
  std::vector<Slice> slices;
  std::vector<int> nodeOfSlice;
  reserveLarge(slices, matrix.rowNodes() + 1);
  nodeOfSlice.reserve(matrix.rowNodes());
  const bool unitColumns = matrix.hasUnitColumns();
  std::vector<int> widths = largeVector<int>(matrix.rowNodes());
  hostFor("slice widths", matrix.rowNodes(), workOf(matrix.blocks), [&](int node) {
    int width = 0;
    const PartFilter wanted(part, position.data(), node);
    if (unitColumns) {
      for (const int other : matrix.blocks[node]) width += static_cast<int>(wanted(other));
    } else {
      for (const int other : matrix.blocks[node]) width += wanted(other) ? matrix.width(other) : 0;
    }
    widths[node] = width;
  });
  Slice next{kSliceMargin, 0, kSliceMargin, 0};
  for (int k = 0; k < matrix.rowNodes(); ++k) {
    const int node = sequence.empty() ? k : sequence[k];
    for (int row = matrix.rowStarts[node]; row < matrix.rowStarts[node + 1]; row += kSliceRows) {
      next.firstRow = row;
      next.height = std::min(kSliceRows, matrix.rowStarts[node + 1] - row);
      const int width = next.height == 1 ? paddedRowLength(widths[node]) : widths[node];
      slices.push_back(next);
      nodeOfSlice.push_back(node);
      next.firstValue += static_cast<std::uint64_t>(width) * next.height;
      next.firstColumn = checkedIndex(Offset{next.firstColumn} + width);
    }
  }
  slices.push_back(next);
  slices_ = upload("slices", slices);
  columns_ = uninitialized<int>("slice columns", next.firstColumn + kSliceMargin);
  const auto fill = [&](auto zero) {
    return fillSlices<decltype(zero)>(
        {BlockView(matrix), part, borrow(position), borrow(nodeOfSlice), slices_, columns_, {}},
        next.firstValue);
  };
  if (precision == Precision::single) {
    singleValues_ = fill(0.0F);
  } else {
    fullValues_ = fill(0.0);
  }
}

std::size_t SlicedEll::bytes() const {
  return slices_.size() * sizeof(Slice) + columns_.size() * sizeof(int) +
         singleValues_.size() * sizeof(float) + fullValues_.size() * sizeof(double);
}

template <class Work>
void SlicedEll::withValues(const Work& work) const {
  const bool single = precision() == Precision::single;
  if (single && isWide_) work(WideSlices<float>{view<float>()});
  if (single && !isWide_) work(view<float>());
  if (!single && isWide_) work(WideSlices<double>{view<double>()});
  if (!single && !isWide_) work(view<double>());
}

void SlicedEll::multiply(double factor, const ConstVector& x, double keep, const Vector& y) const {
  withValues([&](auto slices) {
    Kokkos::parallel_for("MueLuAMGe::multiply slices", Range(0, sliceCount()),
                         MultiplySlice<decltype(slices)>{slices, factor, x.data(), keep, y.data()});
  });
}

void SlicedEll::finishResidual(const ConstVector& b, const ConstVector& x,
                               const Vector& product) const {
  withValues([&](auto slices) {
    Kokkos::parallel_for(
        "MueLuAMGe::residual slices", Range(0, sliceCount()),
        ResidualSlice<decltype(slices)>{slices, b.data(), x.data(), product.data()});
  });
}

void SlicedEll::sweep(const Array<const int>& round, bool back, const ConstVector& b,
                      const Vector& product, const Vector& x) const {
  withValues([&](auto slices) {
    Kokkos::parallel_for("MueLuAMGe::sweep slices", runsOf(round),
                         SweepSlices<decltype(slices)>{slices, round.data(), back, b.data(),
                                                       product.data(), x.data()});
  });
}

Rounds roundsOfSlices(const Schedule& schedule, const BlockMatrix& matrix) {
  std::vector<int> slices(matrix.hasUnitRows() ? 0 : matrix.rowNodes());
  for (std::size_t node = 0; node < slices.size(); ++node)
    slices[node] = SlicedEll::slicesPerNode(matrix.height(node));
  return Rounds(schedule, slices);
}

TwoWayEll::TwoWayEll(const BlockMatrix& matrix, Precision precision)
    : TwoWayEll(matrix, precision,
                scheduleOfAll({matrix.blocks, matrix.columnNodes()}, matrix.panelStarts)) {}

TwoWayEll::TwoWayEll(const BlockMatrix& matrix, Precision precision, const Schedule& schedule)
    : SlicedEll(matrix, precision, Part::all, schedule.runs.entries),
      rounds_(roundsOfSlices(schedule, matrix)) {}

void TwoWayEll::addTransposed(const ConstVector& x, const Vector& y) const {
  withValues([&](auto slices) {
    for (int round = 0; round < rounds_.size(); ++round) {
      Kokkos::parallel_for(
          "MueLuAMGe::add transposed slices", runsOf(rounds_[round]),
          AddTransposedSlices<decltype(slices)>{slices, rounds_[round].data(), x.data(), y.data()});
    }
  });
}

}  // namespace MueLuAMGe
