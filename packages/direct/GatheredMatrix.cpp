#include "direct/GatheredMatrix.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory_resource>
#include <unordered_map>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

/// Appends this rank's rows, and returns a hash of the pattern of each.
std::vector<double> appendRows(const SparseRows& matrix, const Places& places,
                               const std::vector<bool>& alone, GatheredMatrix& own) {
  const std::size_t expected = matrix.starts.back() / (own.symmetric ? 2 : 1) + alone.size();
  own.rows.reserve(expected);
  own.columns.reserve(expected);
  own.values.reserve(expected);
  const auto append = [&](int row, int column, double value) {
    if (!std::isfinite(value)) throw InputError("the matrix has NaN or Inf; check its assembly");
    own.rows.push_back(row + 1);
    own.columns.push_back(column + 1);
    own.values.push_back(value);
  };
  std::vector<double> hashes(alone.size());
  for (int local = 0; local < matrix.rows.size(); ++local) {
    const int row = places.firstRow + local;
    std::uint64_t hash = scramble(row);
    double diagonal = 0;
    for (std::size_t k = matrix.starts[local]; k < matrix.starts[local + 1]; ++k) {
      const int column = places.ofColumn[matrix.columns[k]];
      if (column == row ||
          (alone[local] && matrix.columnIds[matrix.columns[k]] == matrix.rows.ids[local])) {
        diagonal += matrix.values[k];
      } else if (column >= 0 && !alone[local]) {
        hash += scramble(column);
        if (matrix.values[k] != 0 && (column < row || !own.symmetric))
          append(row, column, matrix.values[k]);
      }
    }
    append(row, row, diagonal);
    hashes[local] = static_cast<double>(hash >> 11U);
  }
  return hashes;
}

}  // namespace

Gathering::Gathering(const Communicator& comm, std::size_t count)
    : comm_(comm), counts_(comm.gatherAll(static_cast<int>(count))), starts_(startsOf(counts_)) {}

void Gathering::scatter(const double* all, double* own) const {
  MPI_Scatterv(all, counts_.data(), starts_.data(), MPI_DOUBLE, own, counts_[comm_.rank()],
               MPI_DOUBLE, 0, comm_.raw());
}

Places::Places(const SparseRows& matrix, const std::vector<bool>& dropped)
    : firstRow(static_cast<int>(matrix.rows.comm.sumBefore(matrix.rows.size()))),
      ofColumn(matrix.rows.valuesAt(matrix.columnIds,
                                    [&](int row) { return dropped[row] ? -1 : firstRow + row; })) {}

GatheredMatrix gatherMatrix(const SparseRows& matrix, const RowSummary& summary, bool symmetric) {
  const Communicator& comm = matrix.rows.comm;
  if (comm.sum(static_cast<double>(matrix.starts.back() + matrix.rows.size())) >
      std::numeric_limits<int>::max()) {
    throw InputError("the matrix has too many entries for the direct solver; coarsen it further");
  }
  std::vector<bool> alone;
  for (const double sum : summary.offDiagonal) alone.push_back(symmetric && sum == 0);
  const Places places(matrix, alone);
  GatheredMatrix whole{};
  whole.symmetric = symmetric;
  std::vector<double> hashes;
  comm.together([&] { hashes = appendRows(matrix, places, alone, whole); });

  const Gathering entries(comm, whole.values.size());
  whole.rows = entries.gather(std::move(whole.rows));
  whole.columns = entries.gather(std::move(whole.columns));
  whole.values = entries.gather(std::move(whole.values));
  hashes = Gathering(comm, alone.size()).gather(std::move(hashes));
  comm.together([&] {
    whole.diagonal.resize(hashes.size());
    for (int k = 0; k < static_cast<int>(whole.rows.size()); ++k)
      whole.diagonal[whole.rows[k] - 1] = k;
    // Two patterns with one hash would cost some fill, and nothing else.
    std::pmr::monotonic_buffer_resource arena;
    std::pmr::unordered_map<double, int> groupOf(hashes.size(), &arena);
    for (const double hash : hashes)
      whole.groupOfRow.push_back(groupOf.try_emplace(hash, groupOf.size()).first->second);
    whole.groups = static_cast<int>(groupOf.size());
  });
  return whole;
}

}  // namespace MueLuAMGe
