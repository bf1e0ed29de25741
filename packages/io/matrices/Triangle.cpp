#include "io/matrices/Triangle.hpp"

#include <algorithm>
#include <utility>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {

std::optional<MatrixEntry> findMirroredEntry(const std::vector<MatrixEntry>& entries) {
  const auto isLower = [](const MatrixEntry& entry) { return entry.row > entry.column; };
  if (std::none_of(entries.begin(), entries.end(), isLower)) return std::nullopt;
  std::vector<std::pair<GlobalIndex, GlobalIndex>> upper;
  for (const MatrixEntry& entry : entries) {
    if (entry.row < entry.column && entry.value != 0) upper.emplace_back(entry.row, entry.column);
  }
  std::sort(upper.begin(), upper.end());
  const auto twice = std::find_if(entries.begin(), entries.end(), [&](const MatrixEntry& entry) {
    return entry.value != 0 &&
           std::binary_search(upper.begin(), upper.end(), std::pair(entry.column, entry.row));
  });
  return twice == entries.end() ? std::nullopt : std::optional(*twice);
}

void addMirrorImages(std::vector<MatrixEntry>& entries, double sign, const std::string& file) {
  if (const auto twice = findMirroredEntry(entries)) {
    const std::string i = std::to_string(twice->row + 1);
    const std::string j = std::to_string(twice->column + 1);
    throw InputError(file + ": the header says symmetric, but both (" + i + ", " + j + ") and (" +
                     j + ", " + i +
                     ") are given; keep one triangle, or declare the matrix general");
  }
  const std::size_t given = entries.size();
  entries.reserve(2 * given);
  for (std::size_t i = 0; i < given; ++i) {
    const MatrixEntry entry = entries[i];
    if (entry.row != entry.column) entries.push_back({entry.column, entry.row, sign * entry.value});
  }
}

void TriangleWatch::requireBoth(const std::string& subject, const std::string& remedy) const {
  if (hasLower_ == hasUpper_) return;
  throw InputError(subject + " holds only the " + (hasLower_ ? "lower" : "upper") +
                   " triangle, so half of a symmetric matrix seems to be missing; " + remedy);
}

}  // namespace MueLuAMGe
