#pragma once

// Symmetric matrices of which a file holds one triangle.

#include <optional>
#include <string>
#include <vector>

#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// An entry off the diagonal whose mirror image is given too. Zeros do not count.
std::optional<MatrixEntry> findMirroredEntry(const std::vector<MatrixEntry>& entries);

/// Completes the matrix: adds sign * a(i, j) at (j, i). Refuses a file that holds an entry and its
/// mirror image, since it may mean either them or their sum.
void addMirrorImages(std::vector<MatrixEntry>& entries, double sign, const std::string& file);

/// Notices half a symmetric matrix where a whole one is due, which would otherwise be solved as a
/// system that is not symmetric.
class TriangleWatch {
 public:
  void see(GlobalIndex row, GlobalIndex column, double value) {
    hasLower_ = hasLower_ || (row > column && value != 0);
    hasUpper_ = hasUpper_ || (row < column && value != 0);
  }
  TriangleWatch& see(const std::vector<MatrixEntry>& entries) {
    for (const MatrixEntry& entry : entries) see(entry.row, entry.column, entry.value);
    return *this;
  }
  /// An element's matrix, without the unknowns that are eliminated.
  void see(const GlobalIndex* ids, std::size_t count, const double* matrix) {
    const auto k = static_cast<GlobalIndex>(count);
    for (GlobalIndex i = 0; i < k * k && !(hasLower_ && hasUpper_); ++i) {
      if (ids[i / k] >= 0 && ids[i % k] >= 0) see(i / k, i % k, matrix[i]);
    }
  }
  /// Throws InputError if just one triangle has values. The message starts with `subject`.
  void requireBoth(const std::string& subject, const std::string& remedy) const;

 private:
  bool hasLower_ = false;
  bool hasUpper_ = false;
};

}  // namespace MueLuAMGe
