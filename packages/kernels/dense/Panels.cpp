#include "kernels/dense/Panels.hpp"

#include "kernels/Pack.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kColumnsAtOnce = 4;

template <int Count>
void forwardColumns(const FactorPanel& panel, int first, double* x) {
  const Offset height = panel.height();
  const double* columns = panel.at(0, first);
  double solved[Count];
  for (int k = 0; k < Count; ++k) {
    double sum = x[first + k];
    for (int j = 0; j < k; ++j) sum -= columns[j * height + first + k] * solved[j];
    x[first + k] = solved[k] = sum * columns[k * height + first + k];
  }
  for (int i = first + Count; i < height; i += kLanes) {
    const FirstLanes lanes(smaller(int{kLanes}, static_cast<int>(height) - i));
    Pack sum = lanes.load(x + i);
    for (int k = 0; k < Count; ++k) {
      const double* entries = columns + k * height + i;
      prefetch(entries + Count * height, entries + Count * height + 1);
      sum -= solved[k] * lanes.load(entries);
    }
    lanes.store(x + i, sum);
  }
}

template <int Count>
void backColumns(const FactorPanel& panel, int first, double* x) {
  const Offset height = panel.height();
  const double* columns = panel.at(0, first);
  Pack sums[Count] = {};
  for (int i = first + Count; i < height; i += kLanes) {
    const FirstLanes lanes(smaller(int{kLanes}, static_cast<int>(height) - i));
    const Pack known = lanes.load(x + i);
    for (int k = 0; k < Count; ++k) {
      const double* entries = columns + k * height + i;
      prefetch(entries - Count * height, entries - Count * height + 1);
      sums[k] += known * lanes.load(entries);
    }
  }
  for (int k = Count - 1; k >= 0; --k) {
    const double* column = columns + k * height + first;
    double sum = x[first + k] - sumOfLanes(sums[k]);
    for (int i = k + 1; i < Count; ++i) sum -= column[i] * x[first + i];
    x[first + k] = sum * column[k];
  }
}

}  // namespace

void FactorPanel::finishColumn(int column, int first, double inverseDiagonal) const {
  for (int i = column + 1; i < height(); i += kLanes) {
    const FirstLanes lanes(smaller(int{kLanes}, height() - i));
    Pack sum = lanes.load(at(i, column));
    for (int k = first; k < column; ++k) sum -= *at(column, k) * lanes.load(at(i, k));
    lanes.store(at(i, column), inverseDiagonal * sum);
  }
  *at(column, column) = inverseDiagonal;
}

void FactorPanel::substituteForward(double* x, double* work) const {
  for (int i = 0; i < height(); ++i) work[i] = x[rows[i]];
  int j = 0;
  for (; j + kColumnsAtOnce <= width; j += kColumnsAtOnce)
    forwardColumns<kColumnsAtOnce>(*this, j, work);
  for (; j < width; ++j) forwardColumns<1>(*this, j, work);
  for (int i = 0; i < height(); ++i) x[rows[i]] = work[i];
}

void FactorPanel::substituteBack(double* x, double* work) const {
  for (int i = 0; i < height(); ++i) work[i] = x[rows[i]];
  int j = width;
  for (; j >= kColumnsAtOnce; j -= kColumnsAtOnce)
    backColumns<kColumnsAtOnce>(*this, j - kColumnsAtOnce, work);
  for (; j > 0; --j) backColumns<1>(*this, j - 1, work);
  std::copy_n(work, width, x + rows[0]);
}

}  // namespace MueLuAMGe
