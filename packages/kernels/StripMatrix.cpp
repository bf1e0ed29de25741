#include "kernels/StripMatrix.hpp"

#include "kernels/StripProducts.hpp"

namespace MueLuAMGe {
namespace {

using Strip = StripMatrix::Strip;

/// Whether a block of some row belongs to a part.
struct PartFilter {
  KOKKOS_FUNCTION PartFilter(Part part, const int* positions, int row)
      : position(positions),
        sign(part == Part::upper ? -1 : 1),
        limit(part == Part::all ? 0 : sign * positions[row]),
        all(part == Part::all) {}
  KOKKOS_FORCEINLINE_FUNCTION bool operator()(int node) const {
    return all || sign * position[node] < limit;
  }

  const int* position;
  int sign;
  int limit;
  bool all;
};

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
    const PartFilter wanted(part, position.data(), node);
    const double* from = matrix.panel(node) + (strip.firstRow - matrix.rowStarts(node));
    // A backward sweep has only just computed the first column of an upper part, so that goes last.
    const int step = part == Part::upper ? -1 : 1;
    const Offset first =
        step > 0 ? 0 : Offset{strips(index + 1).firstColumn} - strip.firstColumn - 1;
    const auto copyRows = [&](int rows) {
      Offset place = first;
      Value* to = values.data() + strip.firstValue;
      int* column = columns.data() + strip.firstColumn;
      matrix.forEachColumn(node, [&](int other, int j) {
        if (wanted(other)) {
          column[place] = j;
          for (int i = 0; i < rows; ++i) to[place * rows + i] = static_cast<Value>(from[i]);
          place += step;
        }
        from += height;
      });
    };
    // The common heights become constants in the loops.
    if (strip.height == 1) {
      copyRows(1);
    } else if (strip.height == 3) {
      copyRows(3);
    } else {
      copyRows(static_cast<int>(strip.height));
    }
  }
};

template <class Value>
struct MultiplyStrip {
  Strips<Value> matrix;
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

template <class Value>
struct ResidualStrip {
  Strips<Value> matrix;
  const double* b;
  const double* x;
  double* product;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int index) const {
    matrix.times(index, 1, x, [&](auto rows, auto sum) {
      rows.set(product, rows.get(b) - rows.get(x) - rows.get(product) - sum);
    });
  }
};

template <class Value>
struct AddTransposedStrip {
  Strips<Value> matrix;
  const double* x;
  double* y;
  bool concurrent;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int index) const {
    matrix.addTransposed(index, x, y, concurrent);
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
    const auto relax = [*this](auto rows, auto sum) {
      rows.set(x, rows.get(b) - rows.get(product) - sum);
      rows.set(product, sum);
    };
    const Strips<Value> strips = matrix;
    for (int index = first; index < last; ++index) strips.times(index, 1, x, relax);
    for (int index = first - 1; index >= last; --index) strips.times(index, -1, x, relax);
  }
};

template <class Value>
Array<Value> fillStrips(FillStrips<Value> fill, Offset count) {
  fill.values = uninitialized<Value>("strip values", count + kStripMargin);
  Kokkos::deep_copy(slice(fill.values, count, count + kStripMargin), Value{});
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
  nodeOfStrip.reserve(matrix.rowNodes());
  const bool unitColumns = matrix.hasUnitColumns();
  Strip next{kStripMargin, 0, kStripMargin, 0};
  for (int k = 0; k < matrix.rowNodes(); ++k) {
    const int node = sequence.empty() ? k : sequence[k];
    int width = 0;
    const PartFilter wanted(part, position.data(), node);
    for (const int other : matrix.blocks[node]) {
      if (wanted(other)) width += unitColumns ? 1 : matrix.width(other);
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
  columns_ = uninitialized<int>("strip columns", next.firstColumn + kStripMargin);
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
