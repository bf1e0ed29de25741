#pragma once

#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// Some of a matrix's free rows, on which guesses about its structure are tried. All calls are
/// collective, and give every rank the same answer.
class RowSample {
 public:
  RowSample(const SparseRows& matrix, const std::vector<bool>& fixed);

  /// The lowest id of any row, from which blocks are counted.
  GlobalIndex firstId() const { return firstId_; }

  /// Whether the pattern falls into far fewer blocks of that size than into shifted ones.
  bool hasBlocksOf(int size) const;

  /// Whether many rows share their pattern with another.
  bool hasTwinRows() const;

  /// Whether the diagonal often jumps from a row to the next, as from displacements to rotations.
  bool mixesUnits() const;

  /// Whether few rows have a neighbour with a very different diagonal, or a stiff coupling.
  bool isEven(const std::vector<double>& diagonal) const;

  enum class Sums { all, negative };  ///< a mass term adds no negative ones

  /// |A v| / (|A| |v|) in a typical row where v is not zero, to a factor of 2: rounding error for a
  /// null vector, whatever holds the boundary.
  double defectOf(const std::vector<double>& vector, Sums counted = Sums::all) const;

 private:
  int blocksAround(GlobalIndex id, int size, int shift) const;

  const SparseRows& matrix_;
  const std::vector<bool>& fixed_;
  std::vector<int> rows_;
  std::vector<GlobalIndex> columnIds_;  ///< of their entries
  GlobalIndex firstId_;
};

}  // namespace MueLuAMGe
