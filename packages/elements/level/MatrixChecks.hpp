#pragma once

#include <optional>

#include "elements/level/LocalElements.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// What to try on a matrix that is symmetric, but not positive semidefinite.
extern const char* const kIndefiniteRemedy;

/// Allows for a matrix that was printed with six digits.
constexpr double kRoundingOfData = 1e-5;
/// A negative energy shows how far the data are rounded; others may be positive by this times it.
constexpr double kSpreadOfNoise = 30;

struct RowSummary {
  std::vector<double> diagonal;
  std::vector<double> offDiagonal;  ///< the sum of the absolute values
};

RowSummary summarizeRows(const SparseRows& matrix);

/// Whether the matrix is symmetric but for rounding, and for the columns of rows that hold only a
/// diagonal entry. Collective.
bool hasSymmetricValues(const SparseRows& matrix, const RowSummary& summary);

/// A penalty dwarfs both the rest of its row and what the elements put on the diagonal.
inline bool hasPenalty(double diagonal, double offDiagonal, double elementDiagonal) {
  constexpr double kDominance = 1e3;
  return std::abs(diagonal) > kDominance * std::max(offDiagonal, std::abs(elementDiagonal));
}

/// Empty unless rows that fix an unknown are so large that they may fool a stopping test.
/// Collective.
std::string penaltyWarning(const RowMap& rows, const RowSummary& summary);

/// What the checks of the user's matrix and elements have found.
struct CheckedRows {
  RowSummary summary;
  std::vector<bool> decoupled;  ///< rows with only a diagonal entry; the column may have been kept
  std::vector<bool> fixed;      ///< those, and rows with a penalty
  std::optional<TouchingElements> elements;
  bool isSymmetric = true;
  bool hasPositiveDiagonal = false;  ///< and has been required to
  std::vector<std::string> warnings;
};

/// Refuses NaN and Inf, zero rows, elements that are far from summing to the matrix, and unless
/// the matrix may be `indefinite`, diagonal entries that are not positive. One that is not
/// symmetric may be indefinite just if it `isFactored`. Collective.
CheckedRows checkRows(const SparseRows& matrix, const ElementSet* elements, bool indefinite,
                      bool isFactored = false);

/// The same without elements, for a summary that is known.
CheckedRows checkRows(const SparseRows& matrix, RowSummary known, bool indefinite, bool isFactored);

/// Adds what the elements show to the checks of a matrix without them. Collective.
void checkElements(const RowMap& rows, const ElementSet& elements, CheckedRows& checked);

}  // namespace MueLuAMGe
