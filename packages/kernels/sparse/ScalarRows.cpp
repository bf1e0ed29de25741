#include "kernels/sparse/ScalarRows.hpp"

#include <numeric>

#include "kernels/Prefetch.hpp"
#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

struct RowsOnHost {
  explicit RowsOnHost(const BlockMatrix& matrix)
      : starts(matrix.blocks.starts.data()),
        columns(matrix.blocks.entries.data()),
        values(onHost(matrix.values)) {}

  const int* starts;
  const int* columns;
  HostArray<const double> values;
};

/// Short rows of a matrix, each times a factor, laid end to end: a loop over each would miss a
/// branch for every few products.
class ScaledRows {
 public:
  explicit ScaledRows(const RowsOnHost& matrix) : matrix_(matrix) {}

  void append(int row, double factor) {
    const int first = matrix_.starts[row];
    const int length = matrix_.starts[row + 1] - first;
    if (size_ + length + kAtOnce > static_cast<int>(columns_.size())) {
      columns_.resize(2 * (columns_.size() + length + kAtOnce));
      values_.resize(columns_.size());
    }
    if (first + length + kAtOnce > static_cast<int>(matrix_.values.size())) {
      for (int k = 0; k < length; ++k) copy<1>(first + k, size_ + k, factor);
    } else {
      int k = 0;
      do copy<kAtOnce>(first + k, size_ + k, factor);
      while ((k += kAtOnce) < length);
    }
    size_ += length;
  }

  void moveTo(SparseSum& sum) {
    sum.add(columns_.data(), values_.data(), std::exchange(size_, 0), 1);
  }

 private:
  static constexpr int kAtOnce = 8;

  template <int Count>
  void copy(int from, int to, double factor) {
    double products[Count];
    for (int k = 0; k < Count; ++k) products[k] = factor * matrix_.values.data()[from + k];
    std::memcpy(&values_[to], products, sizeof(products));
    std::memcpy(&columns_[to], matrix_.columns + from, Count * sizeof(int));
  }

  const RowsOnHost& matrix_;
  std::vector<int> columns_;
  std::vector<double> values_;
  int size_ = 0;
};

}  // namespace

BlockMatrix matrixByRows(const char* label, std::vector<int> rowStarts,
                         std::vector<int> columnStarts, Offset work,
                         const std::function<void(Interval, ScalarRows&)>& fill) {
  const Shares shares(rowStarts.back(), work);
  std::vector<std::vector<double>> values(shares.size());
  std::vector<Graph> patterns(shares.size());
  shares.run(label, [&](int share) {
    ScalarRows part;  // on this thread's stack, so that appending shares no cache line
    part.pattern.starts.reserve(shares[share].size() + 1);
    fill(shares[share], part);
    patterns[share] = std::move(part.pattern);
    values[share] = std::move(part.values);
  });
  BlockMatrix matrix = makeBlockMatrix(std::move(rowStarts), std::move(columnStarts),
                                       joinedRows(std::move(patterns)));
  const auto all = hostMirror(matrix.values);
  shares.run("join values", [&](int share) {
    std::copy(values[share].begin(), values[share].end(),
              all.data() + matrix.panelStarts[shares[share].first]);
  });
  Kokkos::deep_copy(matrix.values, all);
  return matrix;
}

BlockMatrix matrixInPlace(const char* label, std::vector<int> rowStarts,
                          std::vector<int> columnStarts, Offset work,
                          const std::function<int(int)>& roomOf,
                          const std::function<void(Interval, RowsInPlace)>& fill) {
  const int rows = rowStarts.back();
  const Shares shares(rows, work);
  std::vector<int> firsts{0};
  for (int share = 0; share < shares.size(); ++share) {
    Offset room = 0;
    for (auto [row, last] = shares[share]; row < last; ++row) room += roomOf(row);
    appendRange(firsts, room);
  }
  Graph pattern{std::vector<int>(rows + 1, 0), largeVector<int>(firsts.back())};
  const Vector values = uninitialized<double>("block values", firsts.back());
  const auto host = hostMirror(values);
  shares.run(label, [&](int share) {
    fill(shares[share], {pattern.entries.data() + firsts[share], host.data() + firsts[share],
                         pattern.starts.data() + 1});
  });
  std::partial_sum(pattern.starts.begin(), pattern.starts.end(), pattern.starts.begin());
  for (int share = 1; share < shares.size(); ++share) {
    const int first = pattern.starts[shares[share].first];
    const int count = pattern.starts[shares[share].last] - first;
    if (first == firsts[share]) continue;
    std::copy_n(pattern.entries.data() + firsts[share], count, pattern.entries.data() + first);
    std::copy_n(host.data() + firsts[share], count, host.data() + first);
  }
  Kokkos::deep_copy(values, host);
  const int entries = pattern.starts.back();
  pattern.entries.resize(entries);
  std::vector<Offset> panelStarts(pattern.starts.begin(), pattern.starts.end());
  return {std::move(rowStarts), std::move(columnStarts), std::move(pattern), std::move(panelStarts),
          slice(values, 0, entries)};
}

BlockMatrix scalarTripleProduct(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p) {
  constexpr int kRowsAhead = 4;
  constexpr int kRowsToGuessFrom = 256;
  const RowsOnHost left(r);
  const RowsOnHost middle(a);
  const RowsOnHost right(p);
  const int entries = r.blocks.starts.back();
  const auto multiplyRows = [&](Interval rows, ScalarRows& part) {
    SparseSum ra(a.columnNodes());
    SparseSum rap(p.columnNodes());
    ScaledRows terms(right);
    std::vector<int> lastSeenIn(p.columnNodes(), -1);
    for (int row = rows.first; row < rows.last; part.pattern.closeRow(), ++row) {
      for (int k = left.starts[row]; k < left.starts[row + 1]; ++k) {
        const int* coming = middle.starts + left.columns[std::min(k + kRowsAhead, entries - 1)];
        prefetch(middle.columns + coming[0], middle.columns + coming[1]);
        prefetch(middle.values.data() + coming[0], middle.values.data() + coming[1]);
        const int* own = middle.starts + left.columns[k];
        ra.add(middle.columns + own[0], middle.values.data() + own[0], own[1] - own[0],
               left.values[k]);
      }
      for (const int column : ra.takeIndices()) terms.append(column, ra.take(column));
      const double zero = 0;
      rap.add(&row, &zero, 1, 1);  // the diagonal comes first, where it is quickly found
      terms.moveTo(rap);
      if (row == rows.first + kRowsToGuessFrom) {  // room that stays unused costs nothing
        part.values.reserve(4 * part.values.size() * (rows.size() / kRowsToGuessFrom + 1));
        part.pattern.entries.reserve(part.values.capacity());
      }
      for (const int column : rap.takeIndices()) {
        if (std::exchange(lastSeenIn[column], row) == row) continue;
        part.pattern.entries.push_back(column);
        part.values.push_back(rap.take(column));
      }
    }
  };
  return matrixByRows("Galerkin product", r.rowStarts, p.columnStarts, workOf(a.blocks),
                      multiplyRows);
}

}  // namespace MueLuAMGe
