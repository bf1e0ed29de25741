#include "MueLuAMGe/Elements.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Host.hpp"

namespace MueLuAMGe {
namespace {

/// What rounding may leave in an entry that should vanish, where no diagonal gives a scale.
double roundingIn(const double* matrix, std::size_t count) {
  double largest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (std::isfinite(matrix[i])) largest = std::max(largest, std::abs(matrix[i]));
  }
  return 1e-13 * largest;
}

std::string findDefect(const std::vector<GlobalIndex>& ids, const double* matrix,
                       std::size_t valueCount) {
  const std::size_t k = ids.size();
  if (valueCount != k * k) {
    return "has " + std::to_string(k) + " unknowns but " + std::to_string(valueCount) +
           " matrix entries; give the full square matrix of " + std::to_string(k * k);
  }
  for (std::size_t i = 0; i < k; ++i) {
    for (std::size_t j = 0; j < k && ids[i] >= 0; ++j) {
      if (ids[j] >= 0 && !std::isfinite(matrix[i * k + j])) {
        return "has NaN or Inf at (" + std::to_string(i) + ", " + std::to_string(j) +
               "); check its geometry and material";
      }
    }
  }
  return {};
}

/// Entries that were computed in single precision get its rounding.
bool isSymmetricMatrix(const std::vector<GlobalIndex>& ids, const double* matrix) {
  constexpr double kDoubleRounding = 1e-11;
  constexpr double kSingleRounding = 1e-5;
  const std::size_t k = ids.size();
  for (std::size_t i = 0; i < k; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double lower = matrix[i * k + j];
      const double upper = matrix[j * k + i];
      if (lower == upper || ids[i] < 0 || ids[j] < 0) continue;
      const bool single = static_cast<float>(lower) == lower && static_cast<float>(upper) == upper;
      const double scale = std::sqrt(std::abs(matrix[i * k + i] * matrix[j * k + j]));
      const double skew = std::abs(lower - upper);
      if (skew > (single ? kSingleRounding : kDoubleRounding) * std::max(scale, std::abs(lower)) &&
          (scale > 0 || skew > roundingIn(matrix, k * k)))
        return false;
    }
  }
  return true;
}

}  // namespace

void Elements::reserve(std::size_t elements, std::size_t unknownsPerElement) {
  unknownOffsets_.reserve(elements + 1);
  valueOffsets_.reserve(elements + 1);
  reserveLarge(unknowns_, elements * unknownsPerElement);
  reserveLarge(values_, elements * unknownsPerElement * (unknownsPerElement + 1) / 2);
}

void Elements::downloadValues() const {
  for (const DeviceValues& part : onDevice_) part.appendTo(values_);
  onDevice_.clear();
}

std::size_t Elements::appendIds() {
  const std::size_t given = givenIds_.size();
  const std::ptrdiff_t first = unknownOffsets_.back();
  positions_.assign(given, -1);
  for (std::size_t i = 0; i < given; ++i) {
    if (givenIds_[i] < 0) continue;
    const auto found = std::find(unknowns_.begin() + first, unknowns_.end(), givenIds_[i]);
    positions_[i] = found - unknowns_.begin() - first;
    if (found == unknowns_.end()) unknowns_.push_back(givenIds_[i]);
  }

  const std::size_t kept = unknowns_.size() - first;
  unknownOffsets_.push_back(static_cast<std::int64_t>(unknowns_.size()));
  valueOffsets_.push_back(valueOffsets_.back() + static_cast<std::int64_t>(kept * (kept + 1) / 2));
  return kept;
}

void Elements::append(const double* matrix, std::size_t valueCount) {
  if (const std::string defect = findDefect(givenIds_, matrix, valueCount); !defect.empty()) {
    if (defect_.empty()) defect_ = "element " + std::to_string(size()) + " " + defect;
    givenIds_.clear();
  }

  const std::size_t given = givenIds_.size();
  downloadValues();
  const std::size_t first = values_.size();
  const std::size_t kept = appendIds();
  values_.resize(values_.size() + kept * (kept + 1) / 2, 0.0);
  double* triangle = values_.data() + first;
  const bool symmetric = isSymmetricMatrix(givenIds_, matrix);
  if (!symmetric) skew_.resize(values_.size(), 0.0);
  for (std::size_t i = 0; i < given; ++i) {
    const std::ptrdiff_t row = positions_[i];
    for (std::size_t j = 0, end = kept == given ? i + 1 : given; j < end; ++j) {
      const std::ptrdiff_t column = positions_[j];
      if (column < 0 || column > row) continue;
      triangle[row * (row + 1) / 2 + column] +=
          0.5 * (matrix[i * given + j] + matrix[j * given + i]);
      if (symmetric || column == row) continue;
      skew_[first + row * (row + 1) / 2 + column] +=
          0.5 * (matrix[i * given + j] - matrix[j * given + i]);
    }
  }
}

void Elements::append(Constraint constraint) {
  std::vector<Term>& terms = constraint.terms;
  const auto isIdle = [](const Term& term) { return term.unknown < 0 || term.weight == 0; };
  terms.erase(std::remove_if(terms.begin(), terms.end(), isIdle), terms.end());
  const auto isFinite = [](const Term& term) { return std::isfinite(term.weight); };
  std::string defect;
  if (!std::all_of(terms.begin(), terms.end(), isFinite))
    defect = "has a weight that is NaN or Inf; give finite ones";
  if (constraint.unknown < 0 && !terms.empty())
    defect = "is lost, since a negative id eliminates it; give it an id of its own";
  if (!defect.empty() && defect_.empty())
    defect_ = "the constraint of unknown " + std::to_string(constraint.unknown) + " " + defect;
  if (defect.empty() && constraint.unknown >= 0) constraints_.push_back(std::move(constraint));
}

}  // namespace MueLuAMGe
