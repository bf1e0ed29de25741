#include "problem/assembly/OwnedRows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/Host.hpp"

namespace MueLuAMGe::Assembling {

OwnedRows::OwnedRows(Problem& problem, const RowMap& map, std::vector<bool> isFixed)
    : elements_(problem.elements),
      unknowns_(problem.unknowns),
      local_(unknowns_),
      rows_(map.size()),
      ids_(map.ids),
      fixed_(std::move(isFixed)),
      entries_(std::move(problem.entries)) {
  for (int row = 0; row < rows_; ++row) local_[ids_[row]] = row;
  if (map.comm.size() > 1) {
    forwardForeignRows(map);
    numberForeignColumns(map);
  }
  slots_.assign(ids_.size(), -1);
  seen_.resize(ids_.size() + 1);
  indexRows();
}

void OwnedRows::forwardForeignRows(const RowMap& map) {
  const auto isOwn = [&](const MatrixEntry& entry) { return local_[entry.row] >= 0; };
  const auto firstForeign = std::partition(entries_.begin(), entries_.end(), isOwn);
  std::vector<MatrixEntry> foreign(firstForeign, entries_.end());
  entries_.erase(firstForeign, entries_.end());
  for (std::size_t e = 0; e < elements_.size(); ++e) {
    const GlobalIndex* ids = elements_.unknowns(e);
    const std::size_t count = elements_.unknownCount(e);
    for (std::size_t i = 0; i < count; ++i) {
      if (local_[ids[i]] >= 0) continue;
      for (std::size_t j = 0; j < count; ++j)
        foreign.push_back({ids[i], ids[j], elements_.entry(e, i, j)});
    }
  }
  LocalNumbering ownerOf(unknowns_);
  for (const MatrixEntry& entry : foreign) ownerOf[entry.row] = 0;
  const std::vector<GlobalIndex> rows = ownerOf.ids();
  const std::vector<int> owners = map.ownersOf(rows);
  for (std::size_t k = 0; k < rows.size(); ++k) ownerOf[rows[k]] = owners[k];
  Mail mail;
  for (const MatrixEntry& entry : foreign) mail[ownerOf[entry.row]].write(entry);
  for (auto& [source, message] : map.comm.exchange(std::move(mail))) {
    while (!message.atEnd()) entries_.push_back(message.read<MatrixEntry>());
  }
}

void OwnedRows::numberForeignColumns(const RowMap& map) {
  // Tpetra wants no foreign column that no row uses, so only those in use are listed.
  LocalNumbering used(unknowns_);
  const auto isOwn = [&](GlobalIndex id) { return local_[id] >= 0; };
  const auto use = [&](GlobalIndex id) {
    if (!isOwn(id)) used[id] = 0;
  };
  for (const MatrixEntry& entry : entries_) use(entry.column);
  for (std::size_t e = 0; e < elements_.size(); ++e) {
    const GlobalIndex* first = elements_.unknowns(e);
    const GlobalIndex* last = first + elements_.unknownCount(e);
    if (std::any_of(first, last, isOwn)) std::for_each(first, last, use);
  }
  const std::vector<GlobalIndex> columns = used.ids();
  const auto replies = map.askOwners(columns, [&](int row) -> bool { return fixed_[row]; });
  std::vector<int> owners;
  owners.reserve(replies.size());
  for (const auto& reply : replies) owners.push_back(reply.first);
  const Graph byOwner = membersOf(owners, map.comm.size());
  for (const int k : byOwner.entries) {
    local_[columns[k]] = static_cast<int>(ids_.size());
    ids_.push_back(columns[k]);
    fixed_.push_back(replies[k].second);
  }
}

inline Indices OwnedRows::columnsOf(std::size_t element) const {
  const int* first = elementColumns_.data() + (elements_.unknowns(element) - elements_.unknowns(0));
  return {first, first + elements_.unknownCount(element)};
}

void OwnedRows::indexRows() {
  const GlobalIndex* ids = elements_.unknowns(0);
  elementColumns_ = largeVector<int>(elements_.unknowns(elements_.size()) - ids);
  for (int& column : elementColumns_) column = local_[*ids++];
  const auto forEachIncidence = [&](const auto& visit) {
    for (std::size_t e = 0; e < elements_.size(); ++e) {
      const Indices rows = columnsOf(e);
      for (int i = 0; i < rows.size(); ++i) {
        if (rows[i] >= 0 && rows[i] < rows_) visit(rows[i], Incidence{static_cast<int>(e), i});
      }
    }
  };
  incidenceStarts_.assign(rows_ + 1, 0);
  forEachIncidence([&](int row, Incidence) { ++incidenceStarts_[row + 1]; });
  std::partial_sum(incidenceStarts_.begin(), incidenceStarts_.end(), incidenceStarts_.begin());
  incidences_ = largeVector<Incidence>(incidenceStarts_.back());
  std::vector<std::size_t> next = incidenceStarts_;
  forEachIncidence([&](int row, Incidence incidence) { incidences_[next[row]++] = incidence; });

  entryStarts_.assign(rows_ + 1, 0);
  for (MatrixEntry& entry : entries_) {
    entry = {local_[entry.row], local_[entry.column], entry.value};
    ++entryStarts_[entry.row + 1];
  }
  std::partial_sum(entryStarts_.begin(), entryStarts_.end(), entryStarts_.begin());
  std::sort(entries_.begin(), entries_.end(), [](auto& a, auto& b) { return a.row < b.row; });
}

/// Orders rows by their lists of elements: negative, zero or positive.
int OwnedRows::compareElements(int row, int other) const {
  const auto start = [&](int r) { return incidences_.data() + incidenceStarts_[r]; };
  const auto [a, b] =
      std::mismatch(start(row), start(row + 1), start(other), start(other + 1),
                    [](Incidence x, Incidence y) { return x.element == y.element; });
  return (a == start(row + 1) ? -1 : a->element) - (b == start(other + 1) ? -1 : b->element);
}

std::vector<int> OwnedRows::fastOrder() const {
  std::vector<int> order;
  order.reserve(rows_);
  std::vector<bool> isListed(rows_, false);
  for (std::size_t e = 0; e < elements_.size(); ++e) {
    const auto first = static_cast<std::ptrdiff_t>(order.size());
    for (const int row : columnsOf(e)) {
      if (row < 0 || row >= rows_ || isListed[row]) continue;
      isListed[row] = true;
      order.push_back(row);
    }
    std::sort(order.begin() + first, order.end(),
              [&](int a, int b) { return compareElements(a, b) < 0; });
  }
  for (int row = 0; row < rows_; ++row) {
    if (!isListed[row]) order.push_back(row);
  }
  return order;
}

/// Keeps the pattern of the row before if that lies in the same elements, as within a node.
void OwnedRows::collectPattern(int row) {
  const auto isOfElementsAlone = [&](int r) {
    return entryStarts_[r] == entryStarts_[r + 1] && incidenceStarts_[r] != incidenceStarts_[r + 1];
  };
  const int before = std::exchange(patternRow_, row);
  if (before >= 0 && isOfElementsAlone(before) && isOfElementsAlone(row) &&
      compareElements(before, row) == 0)
    return;
  isSorted_ = false;
  for (const int column : pattern_) slots_[column] = -1;
  int* next = seen_.data();
  const auto include = [&](GlobalIndex column) {  // without a branch, which could not be predicted
    *next = static_cast<int>(column);
    next += std::exchange(slots_[column], 0) < 0 ? 1 : 0;
  };
  for (std::size_t k = incidenceStarts_[row]; k < incidenceStarts_[row + 1]; ++k) {
    for (const int column : columnsOf(incidences_[k].element)) include(column);
  }
  for (std::size_t k = entryStarts_[row]; k < entryStarts_[row + 1]; ++k) {
    include(entries_[k].column);
  }
  include(row);
  pattern_.assign(seen_.data(), next);
}

std::size_t OwnedRows::length(int row) {
  collectPattern(row);
  return pattern_.size();
}

void OwnedRows::addElementRow(Incidence incidence, double* values) const {
  const Indices columns = columnsOf(incidence.element);
  const int i = incidence.position;
  if (!elements_.isSymmetric()) {
    for (int j = 0; j < columns.size(); ++j)
      values[slots_[columns[j]]] += elements_.entry(incidence.element, i, j);
    return;
  }
  const double* triangle = elements_.lowerTriangle(incidence.element);
  std::ptrdiff_t place = std::ptrdiff_t{i} * (i + 1) / 2;
  for (int j = 0; j < i; ++j) values[slots_[columns[j]]] += triangle[place++];
  for (int j = i; j < columns.size(); place += ++j) values[slots_[columns[j]]] += triangle[place];
}

bool OwnedRows::sum(int row, int* columns, double* values) {
  for (std::size_t k = incidenceStarts_[row]; k < incidenceStarts_[row + 1]; ++k) {
    const auto [element, i] = incidences_[k];
    __builtin_prefetch(elements_.lowerTriangle(element) + std::ptrdiff_t{i} * (i + 1) / 2);
  }
  collectPattern(row);
  if (!std::exchange(isSorted_, true)) {
    std::sort(pattern_.begin(), pattern_.end());
    for (std::size_t slot = 0; slot < pattern_.size(); ++slot)
      slots_[pattern_[slot]] = static_cast<int>(slot);
  }
  const std::size_t length = pattern_.size();
  std::copy(pattern_.begin(), pattern_.end(), columns);
  std::fill_n(values, length, 0.0);
  if (fixed_[row]) {
    values[slots_[row]] = 1;
    return true;
  }
  for (std::size_t k = incidenceStarts_[row]; k < incidenceStarts_[row + 1]; ++k)
    addElementRow(incidences_[k], values);
  for (std::size_t k = entryStarts_[row]; k < entryStarts_[row + 1]; ++k) {
    values[slots_[entries_[k].column]] += entries_[k].value;
  }
  for (std::size_t slot = 0; slot < length; ++slot) {
    if (fixed_[pattern_[slot]]) values[slot] = 0;
  }
  return std::any_of(values, values + length, [](double value) { return value != 0; });
}

}  // namespace MueLuAMGe::Assembling
