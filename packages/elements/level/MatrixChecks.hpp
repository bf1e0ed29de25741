#pragma once

#include "elements/level/BlockSystem.hpp"
#include "elements/parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// What to try on a matrix that is symmetric, but not positive semidefinite.
extern const char* const kIndefiniteRemedy;

struct RowSummary {
  std::vector<double> diagonal;
  std::vector<double> offDiagonal;  ///< the sum of the absolute values
};

RowSummary summarizeRows(const SparseRows& matrix);

/// Refuses NaN and Inf, zero rows and, if `definite`, diagonal entries that are not positive.
/// Collective.
void requireUsableRows(const SparseRows& matrix, const RowSummary& summary, bool definite = true);

/// Refuses a matrix that is not symmetric once its fixed unknowns are taken out. Collective.
void requireSymmetry(const BlockSystem& system);

/// Refuses elements that are far from summing to the matrix, and returns a warning if they are
/// only somewhat off. It compares diagonals, on the rows that are not fixed. Collective.
std::string compareWithElements(const RowMap& rows, const RowSummary& summary,
                                const std::vector<double>& elementDiagonal,
                                const std::vector<bool>& fixed);

}  // namespace MueLuAMGe
