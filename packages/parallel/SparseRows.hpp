#pragma once

// What the set-up needs of Tpetra's maps and matrices, without Tpetra's slow headers.

#include <cmath>
#include <functional>
#include <memory>
#include <utility>

#include "MueLuAMGe/GlobalIndex.hpp"
#include "kernels/Host.hpp"
#include "kernels/Prefetch.hpp"
#include "kernels/sparse/Graph.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe {

/// Which rank owns which global ids.
struct RowMap {
  Communicator comm;
  std::vector<GlobalIndex> ids;  ///< of this rank's rows
  /// The local row of an id, or -1. Several threads may ask at once.
  std::function<int(GlobalIndex)> rowOf;
  /// The owner of each id, or -1 where there is none. Collective.
  std::function<std::vector<int>(const std::vector<GlobalIndex>&)> ownersOf;

  int size() const { return static_cast<int>(ids.size()); }

  /// rowOf() for each of a list.
  template <class Ids>
  std::vector<int> rowsOf(const Ids& wanted) const {
    const int count = checkedIndex(wanted.size());
    std::vector<int> rows = largeVector<int>(count);
    // Most maps count up from their first id, which spares asking them.
    const GlobalIndex first = ids.empty() ? 0 : ids[0];
    hostFor("find rows", count, count, [&](int k) {
      const auto guess = static_cast<std::uint64_t>(wanted[k]) - static_cast<std::uint64_t>(first);
      rows[k] = guess < ids.size() && ids[guess] == wanted[k] ? static_cast<int>(guess)
                                                              : rowOf(wanted[k]);
    });
    return rows;
  }

  /// For each id, its owner and what `answer(row)` gives there. Every id needs an owner.
  /// It serves before there is a NodeSpace, whose ghosts know their owners. Collective.
  template <class Answer, class Reply = std::invoke_result_t<Answer, int>>
  std::vector<std::pair<int, Reply>> askOwners(const std::vector<GlobalIndex>& wanted,
                                               const Answer& answer) const {
    const std::vector<int> owners = ownersOf(wanted);
    Mail requests;
    for (std::size_t k = 0; k < wanted.size(); ++k) requests[owners[k]].write(wanted[k]);
    Mail replies;
    for (auto& [rank, request] : comm.exchange(std::move(requests))) {
      while (!request.atEnd())
        replies[rank].write(answer(rowOf(request.template read<GlobalIndex>())));
    }
    replies = comm.exchange(std::move(replies));
    std::vector<std::pair<int, Reply>> found;
    found.reserve(owners.size());
    for (const int owner : owners) found.emplace_back(owner, replies[owner].read<Reply>());
    return found;
  }

  /// What `valueOf(row)` gives for each id, here or on its owner. Collective.
  template <class ValueOf, class Value = std::invoke_result_t<ValueOf, int>>
  std::vector<Value> valuesAt(const std::vector<GlobalIndex>& wanted,
                              const ValueOf& valueOf) const {
    const std::vector<int> rows = rowsOf(wanted);
    std::vector<GlobalIndex> remote;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (rows[k] < 0) remote.push_back(wanted[k]);
    }
    const auto replies = askOwners(remote, valueOf);
    auto reply = replies.begin();
    std::vector<Value> values;
    reserveLarge(values, rows.size());
    for (const int row : rows) values.push_back(row >= 0 ? valueOf(row) : (reply++)->second);
    return values;
  }
};

/// This rank's rows of a matrix, on the host.
struct SparseRows {
  RowMap rows;
  std::vector<GlobalIndex> columnIds;
  std::vector<std::size_t> starts;
  const int* columns;
  const double* values;
  std::shared_ptr<const void> storage;  ///< keeps the two arrays alive

  [[gnu::always_inline]] void prefetchAfter(int row) const {
    const auto length = static_cast<std::ptrdiff_t>(starts[row + 1] - starts[row]);
    prefetchAhead(columns + starts[row], length);
    prefetchAhead(values + starts[row], length);
  }
};

/// Runs body(row) on the host's threads.
template <class Body>
void forEachRow(const char* label, const SparseRows& matrix, const Body& body) {
  hostFor(label, matrix.rows.size(), static_cast<std::int64_t>(matrix.starts.back()), [&](int row) {
    matrix.prefetchAfter(row);
    body(row);
  });
}

/// For each column, the value of the row that it stands for, on whichever rank. Collective.
template <class T>
std::vector<T> valuesOnColumns(const SparseRows& matrix, const std::vector<T>& ofRow) {
  return matrix.rows.valuesAt(matrix.columnIds, [&](int row) { return ofRow[row]; });
}

/// |(A x)_i| / (|A| |x|)_i, which is rounding error where x is a null vector.
inline double imbalanceOf(const SparseRows& matrix, int row, const std::vector<double>& onColumns) {
  double sum = 0;
  double magnitude = 0;
  for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
    sum += matrix.values[k] * onColumns[matrix.columns[k]];
    magnitude += std::abs(matrix.values[k] * onColumns[matrix.columns[k]]);
  }
  return std::abs(sum) / magnitude;
}

}  // namespace MueLuAMGe
