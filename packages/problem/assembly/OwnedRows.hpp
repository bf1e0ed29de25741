#pragma once

#include "parallel/SparseRows.hpp"
#include "problem/Problem.hpp"
#include "problem/assembly/LocalNumbering.hpp"

namespace MueLuAMGe::Assembling {

/// Sums a rank's rows of the matrix one by one, straight into the caller's arrays.
class OwnedRows {
 public:
  /// Takes the problem's entries, and refers to its elements. `isFixed` is by row. Collective.
  OwnedRows(Problem& problem, const RowMap& map, std::vector<bool> isFixed);

  int size() const { return rows_; }
  /// This rank's rows, then the other columns by owner, as Tpetra orders them.
  const std::vector<GlobalIndex>& columnIds() const { return ids_; }
  bool isFixed(int column) const { return fixed_[column]; }

  /// The order in which to ask for rows. It follows the elements, which so stay in cache, and puts
  /// rows with one pattern together, however far apart their numbers are.
  std::vector<int> fastOrder() const;

  /// The number of entries in a row.
  std::size_t length(int row);

  /// Writes a row's local columns, ascending, and their values; false if all are zero.
  bool sum(int row, int* columns, double* values);

 private:
  struct Incidence {
    int element;
    int position;
  };

  void forwardForeignRows(const RowMap& map);
  void numberForeignColumns(const RowMap& map);
  void indexRows();
  int compareElements(int row, int other) const;
  void collectPattern(int row);
  Indices columnsOf(std::size_t element) const;
  void addElementRow(Incidence incidence, double* values) const;

  const Elements& elements_;
  GlobalIndex unknowns_;
  LocalNumbering local_;  ///< the column of each id
  int rows_;
  std::vector<GlobalIndex> ids_;
  std::vector<bool> fixed_;
  std::vector<int> elementColumns_;  ///< the local column of each unknown of each element

  std::vector<std::size_t> incidenceStarts_;
  std::vector<Incidence> incidences_;
  std::vector<std::size_t> entryStarts_;
  std::vector<MatrixEntry> entries_;  ///< in local numbers once the rows are indexed

  int patternRow_ = -1;
  std::vector<int> pattern_;
  bool isSorted_ = false;
  std::vector<int> seen_;   ///< work space of collectPattern()
  std::vector<int> slots_;  ///< the place of each column in pattern_, or -1
};

}  // namespace MueLuAMGe::Assembling
