#include "kernels/dense/PackedFactor.hpp"

#include <algorithm>

#include "kernels/Pack.hpp"

namespace MueLuAMGe {
namespace {

/// In entries; the hardware does not prefetch across pages.
constexpr int kAhead = 512;

/// Column k holds the rows after k.
Offset startOfColumn(int rows, int k) { return Offset{k} * (2 * rows - k - 1) / 2; }

template <class Value>
HostArray<Value> packColumns(const double* triangle, const double* beneath, int rows, int columns) {
  HostArray<Value> values = uninitializedOnHost<Value>(startOfColumn(rows, columns));
  Value* next = values.data();
  for (int k = 0; k < columns; ++k, triangle += rows, beneath += rows - columns) {
    next = std::copy(triangle + k + 1, triangle + columns, next);
    next = std::copy_n(beneath, rows - columns, next);
  }
  return values;
}

template <class Value>
void substituteForward(const Value* values, int rows, int columns, double* y) {
  for (int k = 0; k < columns; ++k) {
    const double known = y[k];
    int i = k + 1;
    for (; i + kLanes <= rows; i += kLanes, values += kLanes) {
      __builtin_prefetch(values + kAhead);
      store(y + i, load(y + i) - known * load(values));
    }
    for (; i < rows; ++i) y[i] -= known * *values++;
  }
}

// Each column is read from its end, so that memory is read in one direction throughout.
template <class Value>
void substituteBackward(const Value* values, int rows, int columns, double* y) {
  values += startOfColumn(rows, columns);
  for (int k = columns - 1; k >= 0; --k) {
    Pack sums{};
    int i = rows;
    for (; i - kLanes > k; i -= kLanes, values -= kLanes) {
      __builtin_prefetch(values - kAhead);
      sums += load(values - kLanes) * load(y + i - kLanes);
    }
    double sum = sumOfLanes(sums);
    while (--i > k) sum += *--values * y[i];
    y[k] -= sum;
  }
}

}  // namespace

PackedFactor::PackedFactor(const double* triangle, const double* beneath, int rows, int columns,
                           Precision precision)
    : rows_(rows), columns_(columns) {
  if (precision == Precision::single) {
    single_ = packColumns<float>(triangle, beneath, rows, columns);
  } else {
    full_ = packColumns<double>(triangle, beneath, rows, columns);
  }
}

void PackedFactor::forward(double* y) const {
  if (single_.size() > 0) substituteForward(single_.data(), rows_, columns_, y);
  if (full_.size() > 0) substituteForward(full_.data(), rows_, columns_, y);
}

void PackedFactor::backward(double* y) const {
  if (single_.size() > 0) substituteBackward(single_.data(), rows_, columns_, y);
  if (full_.size() > 0) substituteBackward(full_.data(), rows_, columns_, y);
}

}  // namespace MueLuAMGe
