#pragma once

// Small matrices that every rank holds in full, and their rows as a solver gets them.

#include <cmath>
#include <map>

#include "direct/SparseSolver.hpp"

namespace MueLuAMGe::Testing {

using Values = std::vector<double>;
using WholeMatrix = std::vector<std::map<int, double>>;

/// Adds c v vᵀ.
inline void addSquare(WholeMatrix& a, double c, const std::map<int, double>& v) {
  for (const auto& [i, x] : v) {
    for (const auto& [j, y] : v) a[i][j] += c * x * y;
  }
}

/// Springs between the neighbours of a grid, which floats. They differ, so that pivots are rounded.
inline WholeMatrix springGrid(int nx, int ny, int nz = 1, double spread = 0.5) {
  WholeMatrix a(nx * ny * nz);
  for (int i = 0; i < nx * ny * nz; ++i) {
    const double c = 1 + spread * noise(i);
    if (i % nx > 0) addSquare(a, c, {{i, 1}, {i - 1, -1}});
    if (i / nx % ny > 0) addSquare(a, c, {{i, 1}, {i - nx, -1}});
    if (i >= nx * ny) addSquare(a, c, {{i, 1}, {i - nx * ny, -1}});
  }
  return a;
}

inline WholeMatrix grounded(WholeMatrix a) {
  a[0][0] += 1;
  return a;
}

/// A floating beam, with a deflection and a slope at each node. Its condition grows as nodes⁴.
inline WholeMatrix beam(int nodes) {
  WholeMatrix a(2 * nodes);
  for (int i = 0; i + 2 < 2 * nodes; i += 2) {
    const double c = 1 + 0.5 * noise(i);
    addSquare(a, 3 * c, {{i, 2}, {i + 1, 1}, {i + 2, -2}, {i + 3, 1}});
    addSquare(a, c, {{i + 1, 1}, {i + 3, -1}});
  }
  return a;
}

inline WholeMatrix sideBySide(const WholeMatrix& part, int copies) {
  const auto size = static_cast<int>(part.size());
  WholeMatrix a(size * copies);
  for (int i = 0; i < size * copies; ++i) {
    for (const auto& [j, value] : part[i % size]) a[i][i / size * size + j] = value;
  }
  return a;
}

inline Values randomValues(std::size_t size) {
  Values x(size);
  for (std::size_t i = 0; i < size; ++i) x[i] = noise(77 * i + 5);
  return x;
}

inline Values times(const WholeMatrix& a, const Values& x) {
  Values y(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (const auto& [j, value] : a[i]) y[i] += value * x[j];
  }
  return y;
}

inline double largestDifference(const Values& x, const Values& y) {
  double largest = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!(std::abs(x[i] - y[i]) <= largest)) largest = std::abs(x[i] - y[i]);
    if (std::isnan(largest)) break;
  }
  return largest;
}

/// Deals the rows out in runs, under ids that descend in large steps. Of several ranks, the first
/// gets none, though it does the ordering.
class DealtMatrix {
 public:
  explicit DealtMatrix(const WholeMatrix& a, MPI_Comm raw = MPI_COMM_WORLD)
      : comm_(raw), size_(static_cast<int>(a.size())) {
    std::map<int, int> columnOf;
    std::vector<GlobalIndex> ids;
    std::vector<GlobalIndex> columnIds;
    std::vector<std::size_t> starts{0};
    for (int i = 0; i < size_; ++i) {
      if (ownerOf(idOf(i)) != comm_.rank()) continue;
      rowOfId_[idOf(i)] = static_cast<int>(own_.size());
      own_.push_back(i);
      ids.push_back(idOf(i));
      for (const auto& [j, value] : a[i]) {
        const auto [entry, isNew] = columnOf.emplace(j, columnIds.size());
        if (isNew) columnIds.push_back(idOf(j));
        columns_.push_back(entry->second);
        values_.push_back(value);
      }
      starts.push_back(columns_.size());
    }
    const auto rowOf = [this](GlobalIndex id) { return rowOfId_.count(id) ? rowOfId_[id] : -1; };
    const auto ownersOf = [this](const std::vector<GlobalIndex>& wanted) {
      std::vector<int> owners(wanted.size());
      for (std::size_t k = 0; k < wanted.size(); ++k) owners[k] = ownerOf(wanted[k]);
      return owners;
    };
    rows_ = std::make_unique<SparseRows>(SparseRows{
        {comm_, ids, rowOf, ownersOf}, columnIds, starts, columns_.data(), values_.data(), {}});
  }

  const SparseRows& rows() const { return *rows_; }

  Values ownPart(const Values& all) const {
    Values part(own_.size());
    for (std::size_t k = 0; k < own_.size(); ++k) part[k] = all[own_[k]];
    return part;
  }

  /// A⁻¹ b + keep start, on every rank.
  Values solve(const SparseSolver& solver, const Values& b, double keep = 0,
               double start = NAN) const {
    const Vector x = upload("x", Values(own_.size(), start));
    solver.solve(upload("b", ownPart(b)), keep, x);
    const Values part = download(x);
    Values all(size_);
    for (std::size_t k = 0; k < own_.size(); ++k) all[own_[k]] = part[k];
    return comm_.sum(all);
  }

 private:
  static constexpr GlobalIndex kLargestId = GlobalIndex{1} << 40;
  static GlobalIndex idOf(int row) { return kLargestId - GlobalIndex{1001} * row; }
  int ownerOf(GlobalIndex id) const {
    const auto run = static_cast<int>((kLargestId - id) / 1001 / 7);
    return comm_.size() == 1 ? 0 : 1 + run % (comm_.size() - 1);
  }

  Communicator comm_;
  int size_;
  std::vector<int> own_;
  std::map<GlobalIndex, int> rowOfId_;
  std::vector<int> columns_;
  Values values_;
  std::unique_ptr<SparseRows> rows_;
};

}  // namespace MueLuAMGe::Testing
