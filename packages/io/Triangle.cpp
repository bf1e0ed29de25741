#include "io/Triangle.hpp"

#include <algorithm>
#include <utility>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

void refuseBothTriangles(const std::vector<MatrixEntry>& entries, const std::string& file) {
  const auto isLower = [](const MatrixEntry& entry) { return entry.row > entry.column; };
  if (std::none_of(entries.begin(), entries.end(), isLower)) return;
  std::vector<std::pair<GlobalIndex, GlobalIndex>> upper;
  for (const MatrixEntry& entry : entries) {
    if (entry.row < entry.column && entry.value != 0) upper.emplace_back(entry.row, entry.column);
  }
  std::sort(upper.begin(), upper.end());
  const auto twice = std::find_if(entries.begin(), entries.end(), [&](const MatrixEntry& entry) {
    return entry.value != 0 &&
           std::binary_search(upper.begin(), upper.end(), std::pair(entry.column, entry.row));
  });
  if (twice == entries.end()) return;
  const std::string i = std::to_string(twice->row + 1);
  const std::string j = std::to_string(twice->column + 1);
  throw InputError(file + ": the header says symmetric, but both (" + i + ", " + j + ") and (" + j +
                   ", " + i + ") are given; keep one triangle, or declare the matrix general");
}

}  // namespace

void addMirrorImages(std::vector<MatrixEntry>& entries, double sign, const std::string& file) {
  refuseBothTriangles(entries, file);
  const std::size_t given = entries.size();
  entries.reserve(2 * given);
  for (std::size_t i = 0; i < given; ++i) {
    const MatrixEntry entry = entries[i];
    if (entry.row != entry.column) entries.push_back({entry.column, entry.row, sign * entry.value});
  }
}

}  // namespace MueLuAMGe
