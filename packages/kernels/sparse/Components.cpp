// Union-find without locks. A root is the first row of its component, whatever the threads' timing.

#include "kernels/sparse/Components.hpp"

#include <cmath>

namespace MueLuAMGe {
namespace {

struct StrongEntries {
  RowsView matrix;
  Array<const int> rowOfColumn;
  ConstVector rowWeights;
  ConstVector columnWeights;
  double least;

  KOKKOS_FUNCTION bool holds(int row, std::size_t k) const {
    return std::fabs(matrix.values(k)) * rowWeights(row) * columnWeights(matrix.columns(k)) > least;
  }

  KOKKOS_FUNCTION bool holdsColumn(int row, int column) const {
    std::size_t first = matrix.starts(row);
    const std::size_t end = matrix.starts(row + 1);
    for (std::size_t last = end; first < last;) {
      const std::size_t middle = (first + last) / 2;
      if (matrix.columns(middle) < column) {
        first = middle + 1;
      } else {
        last = middle;
      }
    }
    return first < end && matrix.columns(first) == column && holds(row, first);
  }
};

struct JoinRows {
  StrongEntries strong;
  Array<const int> columnOfRow;
  Array<int> parents;
  Array<int> toOtherRanks;  ///< the number of such strong entries in each row

  KOKKOS_FUNCTION int rootOf(int row) const {
    volatile int* parent = parents.data();
    for (int above = parent[row]; above != row; above = parent[row]) {
      const int further = parent[above];
      if (further != above) parent[row] = further;
      row = further;
    }
    return row;
  }

  /// Returns the common root.
  KOKKOS_FUNCTION int join(int one, int other) const {
    while (one != other) {
      const int later = larger(one, other);
      const int earlier = smaller(one, other);
      if (Kokkos::atomic_compare_exchange(&parents(later), later, earlier) == later) return earlier;
      one = rootOf(later);
      other = rootOf(earlier);
    }
    return one;
  }

  KOKKOS_FUNCTION void operator()(int row) const {
    const RowsView& matrix = strong.matrix;
    int root = rootOf(row);
    int leaving = 0;
    prefetchAhead(matrix.columns.data() + matrix.starts(row),
                  matrix.starts(row + 1) - matrix.starts(row));
    for (std::size_t k = matrix.starts(row); k < matrix.starts(row + 1); ++k) {
      const int other = strong.rowOfColumn(matrix.columns(k));
      if (other >= row || (other >= 0 && parents(other) == root) || !strong.holds(row, k)) continue;
      if (other < 0) {
        ++leaving;
      } else if (const int theirs = rootOf(other);
                 theirs != root && strong.holdsColumn(other, columnOfRow(row))) {
        root = join(root, theirs);
      }
    }
    toOtherRanks(row) = leaving;
  }
};

std::vector<std::pair<int, int>> listLeaving(const StrongEntries& strong,
                                             const std::vector<int>& counts) {
  const std::vector<int> starts = startsOf(counts);
  if (starts.back() == 0) return {};
  const Array<const int> first = borrow(starts);
  const Array<int> listed = uninitialized<int>("leaving entries", starts.back());
  Kokkos::parallel_for(
      "MueLuAMGe::list leaving entries", Range(0, static_cast<int>(counts.size())),
      KOKKOS_LAMBDA(int row) {
        std::size_t k = strong.matrix.starts(row);
        for (int next = first(row); next < first(row + 1); ++k) {
          const int column = strong.matrix.columns(k);
          if (strong.rowOfColumn(column) < 0 && strong.holds(row, k)) listed(next++) = column;
        }
      });
  const std::vector<int> columns = download(listed);
  std::vector<std::pair<int, int>> entries;
  for (int row = 0; row < static_cast<int>(counts.size()); ++row) {
    for (int k = starts[row]; k < starts[row + 1]; ++k) entries.emplace_back(row, columns[k]);
  }
  return entries;
}

}  // namespace

Components findComponents(const RowsView& matrix, const Array<const int>& rowOfColumn,
                          const ConstVector& rowWeights, const ConstVector& columnWeights,
                          double least) {
  const auto rows = static_cast<int>(rowWeights.size());
  const Array<int> parents = uninitialized<int>("parents", rows);
  const Array<int> columnOfRow = uninitialized<int>("column of row", rows);
  Kokkos::parallel_for(
      "MueLuAMGe::start components", Range(0, rows), KOKKOS_LAMBDA(int row) {
        parents(row) = row;
        columnOfRow(row) = -1;
      });
  Kokkos::parallel_for(
      "MueLuAMGe::columns of rows", Range(0, static_cast<int>(rowOfColumn.size())),
      KOKKOS_LAMBDA(int column) {
        if (rowOfColumn(column) >= 0) columnOfRow(rowOfColumn(column)) = column;
      });
  const JoinRows kernel{{matrix, rowOfColumn, rowWeights, columnWeights, least},
                        columnOfRow,
                        parents,
                        uninitialized<int>("leaving entries", rows)};
  Kokkos::parallel_for("MueLuAMGe::join rows", Range(0, rows), kernel);
  Components found{download(parents), listLeaving(kernel.strong, download(kernel.toOtherRanks))};
  for (int& first : found.firstRowOf) first = found.firstRowOf[first];
  return found;
}

}  // namespace MueLuAMGe
