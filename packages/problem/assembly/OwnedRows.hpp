#pragma once

#include "problem/assembly/LocalNumbering.hpp"
#include "problem/assembly/RowDirectory.hpp"

namespace MueLuAMGe::Assembling {

/// Sums a rank's rows of the matrix one by one, straight into the caller's arrays.
class OwnedRows {
 public:
  /// Takes the problem's entries, and refers to its elements. Collective.
  OwnedRows(Problem& problem, const RowDirectory& directory, const Communicator& comm);

  int size() const { return rows_; }
  /// This rank's rows, ascending, then the other columns by owner, as Tpetra orders them.
  const std::vector<GlobalIndex>& columnIds() const { return ids_; }
  bool isFixed(int column) const { return fixed_[column]; }

  /// The sorted local columns of a row. Fastest for rows in ascending order.
  const std::vector<int>& pattern(int row);
  /// Writes a row's values in the order of its pattern; false if all are zero.
  bool sum(int row, double* values);

 private:
  struct Incidence {
    int element;
    int position;
  };

  void forwardForeignRows(Problem& problem, const RowDirectory& directory,
                          const Communicator& comm);
  void numberColumns(const RowDirectory& directory, int rank);
  void indexRows();
  bool repeatsPattern(int row) const;

  const Elements& elements_;
  LocalNumbering local_;
  int rows_ = 0;
  std::vector<GlobalIndex> ids_;
  std::vector<bool> fixed_;

  std::vector<std::size_t> incidenceStarts_;
  std::vector<Incidence> incidences_;
  std::vector<std::size_t> entryStarts_;
  std::vector<MatrixEntry> entries_;  ///< in local numbers once the rows are indexed

  int patternRow_ = -1;
  std::vector<int> pattern_;
  std::vector<int> slots_;  ///< the place of each column in pattern_, or -1
};

}  // namespace MueLuAMGe::Assembling
