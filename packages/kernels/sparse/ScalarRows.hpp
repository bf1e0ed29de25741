#pragma once

// Matrices with one unknown to a node, whose patterns are found together with their values. For
// blocks of one number, a pattern made in advance would cost as much again. The host's threads do
// the work.

#include <cstring>

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

struct ScalarRows {
  Graph pattern;
  std::vector<double> values;
};

/// fill(rows, part) appends those rows to an empty matrix. `work` is as in Shares.
BlockMatrix matrixByRows(const char* label, std::vector<int> rowStarts,
                         std::vector<int> columnStarts, Offset work,
                         const std::function<void(Interval, ScalarRows&)>& fill);

/// Where the next row goes.
struct RowsInPlace {
  int* columns;
  double* values;
  int* lengths;

  void closeRow(int row, int length) {
    columns += length;
    values += length;
    lengths[row] = length;
  }
};

/// The same with no copy, for rows that need room for at most roomOf(row) entries.
BlockMatrix matrixInPlace(const char* label, std::vector<int> rowStarts,
                          std::vector<int> columnStarts, Offset work,
                          const std::function<int(int)>& roomOf,
                          const std::function<void(Interval, RowsInPlace)>& fill);

/// R A P, with rows in no order. Every node has one unknown, and the rows of R are P's first
/// columns.
BlockMatrix scalarTripleProduct(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p);

/// A sparse vector that is being summed, with no branch on whether an entry is new.
class SparseSum {
 public:
  explicit SparseSum(int size) : sums_(largeVector<double>(size)) {}

  /// Adds factor values[k] to the entries indices[k].
  void add(const int* indices, const double* values, int count, double factor) {
    if (listed_ + count >= static_cast<int>(list_.size()))
      list_.resize(2 * (list_.size() + count) + 1);
    double* sums = sums_.data();
    int* last = list_.data() + listed_;
    for (int k = 0; k < count; ++k) {
      const int index = *last = indices[k];
      const double before = sums[index];
      std::uint64_t bits = 0;
      std::memcpy(&bits, &before, sizeof(bits));
      last += bits == 0 ? 1 : 0;
      sums[index] = before + factor * values[k];
    }
    listed_ = static_cast<int>(last - list_.data());
  }

  /// Those added to since the last call. One whose sum was zero in between comes more than once.
  Indices takeIndices() { return {list_.data(), list_.data() + std::exchange(listed_, 0)}; }
  double take(int index) { return std::exchange(sums_[index], 0); }

 private:
  std::vector<double> sums_;
  std::vector<int> list_;
  int listed_ = 0;
};

}  // namespace MueLuAMGe
