#include "saddle/SaddleBlocks.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/elements/ElementSchur.hpp"

namespace MueLuAMGe {
namespace {

using Entries = std::vector<std::pair<int, double>>;

/// Sums the entries of one column, in the order given, and leaves `entries` empty.
void appendRow(Entries& entries, HostMatrix& matrix) {
  const auto byColumn = [](const auto& a, const auto& b) { return a.first < b.first; };
  if (!std::is_sorted(entries.begin(), entries.end(), byColumn))
    std::stable_sort(entries.begin(), entries.end(), byColumn);
  int last = -1;
  for (const auto& [column, value] : entries) {
    if (column == std::exchange(last, column)) {
      matrix.values.back() += value;
    } else {
      matrix.pattern.entries.push_back(column);
      matrix.values.push_back(value);
    }
  }
  matrix.pattern.closeRow();
  entries.clear();
}

/// Fills in a block's rows and columns. Returns the column of each of `unknowns`, or -1.
std::vector<int> numberBlock(const SaddlePoint& saddle, Role role,
                             const std::vector<SaddleUnknown>& unknowns, DefiniteBlock& block) {
  for (std::size_t row = 0; row < saddle.rows.size(); ++row) {
    if (saddle.rows[row].role != role) continue;
    block.rows.push_back(static_cast<int>(row));
    block.columnIds.push_back(saddle.rows[row].id);
  }
  const GlobalIndex first = block.rows.empty() ? 0 : block.columnIds.front();
  const auto owned = static_cast<GlobalIndex>(block.rows.size());
  std::vector<int> columns(unknowns.size(), -1);
  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    if (unknowns[k].role != role) continue;
    const GlobalIndex offset = unknowns[k].id - first;
    const bool isOwned = offset >= 0 && offset < owned;
    columns[k] = isOwned ? static_cast<int>(offset) : checkedIndex(block.columnIds.size());
    if (!isOwned) block.columnIds.push_back(unknowns[k].id);
  }
  return columns;
}

/// `factor` times the matrix on the unknowns of one role, plus a diagonal if there is one.
DefiniteBlock diagonalBlock(const SparseRows& matrix, const SaddlePoint& saddle, Role role,
                            double factor, const std::vector<double>& added = {}) {
  DefiniteBlock block;
  const std::vector<int> columns = numberBlock(saddle, role, saddle.columns, block);
  Entries entries;
  for (const int row : block.rows) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      if (const int column = columns[matrix.columns[k]]; matrix.values[k] != 0 && column >= 0)
        entries.emplace_back(column, factor * matrix.values[k]);
    }
    if (!added.empty()) entries.emplace_back(block.matrix.pattern.size(), added[row]);
    appendRow(entries, block.matrix);
  }
  return block;
}

double entryOf(const double* triangle, int i, int j) {
  const Offset row = std::max(i, j);
  return triangle[row * (row + 1) / 2 + std::min(i, j)];
}

/// Adds parts of touching elements to a block. Of the ranks that see a part, the owner of its first
/// unknown takes it.
class ElementParts {
 public:
  ElementParts(const SaddlePoint& saddle, Elements& target) : saddle_(saddle), target_(target) {}

  /// The rows and columns `places` of a triangle on `unknowns`, which index `ofElements`.
  void add(Indices unknowns, const double* triangle, const std::vector<int>& places,
           double factor) {
    if (places.empty() || unknowns[places[0]] >= static_cast<int>(saddle_.rows.size())) return;
    ids_.clear();
    values_.clear();
    for (const int i : places) {
      ids_.push_back(saddle_.ofElements[unknowns[i]].id);
      for (const int j : places) values_.push_back(factor * entryOf(triangle, i, j));
    }
    if (std::any_of(values_.begin(), values_.end(), [](double value) { return value != 0; }))
      target_.add(ids_, values_);
  }

 private:
  const SaddlePoint& saddle_;
  Elements& target_;
  std::vector<GlobalIndex> ids_;
  std::vector<double> values_;
};

/// Moves the first of `left`, and all that the triangle connects with it, to `part`.
void takeConnectedPart(const double* triangle, std::vector<int>& left, std::vector<int>& part) {
  part.assign(1, left.front());
  left.erase(left.begin());
  for (std::size_t next = 0; next < part.size() && !left.empty(); ++next) {
    std::size_t kept = 0;
    for (const int place : left) {
      if (entryOf(triangle, part[next], place) != 0) {
        part.push_back(place);
      } else {
        left[kept++] = place;
      }
    }
    left.resize(kept);
  }
  std::sort(part.begin(), part.end());
}

void appendPlaces(const SaddlePoint& saddle, Indices unknowns, Role role,
                  std::vector<int>& places) {
  for (int i = 0; i < unknowns.size(); ++i) {
    if (saddle.ofElements[unknowns[i]].role == role) places.push_back(i);
  }
}

/// Each element's Schur complement as a lower triangle, and the constraints that it lies on.
struct SchurElements {
  explicit SchurElements(const SaddlePoint& saddle) {
    const Graph& all = saddle.elements->rows;
    unknowns = filtered(all, [&](int k) { return saddle.ofElements[k].role == Role::constraint; });
    starts = triangleStarts(unknowns.starts);
    SchurPlan plan{{}, unknowns.starts, {}};
    for (int element = 0; element < all.size(); ++element) {
      for (const Role role : {Role::primal, Role::constraint})
        appendPlaces(saddle, all[element], role, plan.places.entries);
      plan.places.closeRow();
      for (const int place : plan.places[element])
        plan.diagonal.push_back(saddle.ofElements[all[element][place]].diagonal);
    }
    values = download(elementSchurComplements(saddle.elements->matrices, plan, saddle.sign));
  }

  const double* operator[](int element) const { return values.data() + starts[element]; }

  Graph unknowns;
  std::vector<Offset> starts;
  std::vector<double> values;
};

}  // namespace

DefiniteBlock primalBlock(const SparseRows& matrix, const SaddlePoint& saddle) {
  DefiniteBlock block = diagonalBlock(matrix, saddle, Role::primal, saddle.sign);
  if (!saddle.elements) return block;
  const Graph& unknowns = saddle.elements->rows;
  const ElementsOnHost matrices(saddle.elements->matrices);
  ElementParts parts(saddle, block.elements);
  std::vector<int> left;
  std::vector<int> part;
  for (int element = 0; element < unknowns.size(); ++element) {
    appendPlaces(saddle, unknowns[element], Role::primal, left);
    while (!left.empty()) {
      takeConnectedPart(matrices[element], left, part);
      parts.add(unknowns[element], matrices[element], part, saddle.sign);
    }
  }
  return block;
}

DefiniteBlock schurBlock(const SparseRows& matrix, const SaddlePoint& saddle) {
  if (!saddle.elements)
    return diagonalBlock(matrix, saddle, Role::constraint, -saddle.sign, saddle.coupling);
  DefiniteBlock block;
  const std::vector<int> columns = numberBlock(saddle, Role::constraint, saddle.ofElements, block);
  const SchurElements schur(saddle);
  const Graph elementsOf = transpose(schur.unknowns, static_cast<int>(columns.size()));
  Entries entries;
  for (const int row : block.rows) {
    for (const int element : elementsOf[row]) {
      const Indices unknowns = schur.unknowns[element];
      const auto i =
          static_cast<int>(std::find(unknowns.begin(), unknowns.end(), row) - unknowns.begin());
      for (int j = 0; j < unknowns.size(); ++j)
        entries.emplace_back(columns[unknowns[j]], entryOf(schur[element], i, j));
    }
    appendRow(entries, block.matrix);
  }
  ElementParts parts(saddle, block.elements);
  std::vector<int> places;
  for (int element = 0; element < schur.unknowns.size(); ++element) {
    places.resize(schur.unknowns[element].size());
    std::iota(places.begin(), places.end(), 0);
    parts.add(schur.unknowns[element], schur[element], places, 1);
  }
  return block;
}

HostMatrix withoutZeros(const SparseRows& matrix) {
  HostMatrix kept;
  Entries entries;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      if (matrix.values[k] != 0) entries.emplace_back(matrix.columns[k], matrix.values[k]);
    }
    appendRow(entries, kept);
  }
  return kept;
}

}  // namespace MueLuAMGe
