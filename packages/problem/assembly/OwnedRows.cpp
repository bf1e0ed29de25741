#include "problem/assembly/OwnedRows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/Host.hpp"

namespace MueLuAMGe::Assembling {

OwnedRows::OwnedRows(Problem& problem, const RowDirectory& directory, const Communicator& comm)
    : elements_(problem.elements), local_(problem.unknowns) {
  forwardForeignRows(problem, directory, comm);
  numberColumns(directory, comm.rank());
  indexRows();
}

// Until numberColumns, local_ holds the owner of each named unknown.
void OwnedRows::forwardForeignRows(Problem& problem, const RowDirectory& directory,
                                   const Communicator& comm) {
  const std::vector<GlobalIndex>& named = directory.named();
  const std::vector<RowStatus> statuses = directory.lookUp(named);
  for (std::size_t i = 0; i < named.size(); ++i) local_[named[i]] = statuses[i].owner;

  Mail mail;
  for (std::size_t e = 0; comm.size() > 1 && e < elements_.size(); ++e) {
    const GlobalIndex* ids = elements_.unknowns(e);
    const std::size_t count = elements_.unknownCount(e);
    for (std::size_t i = 0; i < count; ++i) {
      if (local_[ids[i]] == comm.rank()) continue;
      Message& message = mail[local_[ids[i]]];
      for (std::size_t j = 0; j < count; ++j) {
        message.write(MatrixEntry{ids[i], ids[j], elements_.entry(e, i, j)});
      }
    }
  }
  entries_ = std::move(problem.entries);
  const auto foreign = std::partition(entries_.begin(), entries_.end(), [&](const auto& entry) {
    return local_[entry.row] == comm.rank();
  });
  std::for_each(foreign, entries_.end(),
                [&](auto& entry) { mail[local_[entry.row]].write(entry); });
  entries_.erase(foreign, entries_.end());
  for (auto& [source, message] : comm.exchange(std::move(mail))) {
    while (!message.atEnd()) entries_.push_back(message.read<MatrixEntry>());
  }
}

void OwnedRows::numberColumns(const RowDirectory& directory, int rank) {
  // Tpetra wants no foreign column that no row uses, so only those in use are listed.
  LocalNumbering used = local_;
  for (const GlobalIndex id : directory.named()) used[id] = local_[id] == rank ? 0 : -1;
  for (const MatrixEntry& entry : entries_) used[entry.column] = 0;
  for (std::size_t e = 0; e < elements_.size(); ++e) {
    const GlobalIndex* first = elements_.unknowns(e);
    const GlobalIndex* last = first + elements_.unknownCount(e);
    if (std::none_of(first, last, [&](GlobalIndex id) { return local_[id] == rank; })) continue;
    std::for_each(first, last, [&](GlobalIndex id) { used[id] = 0; });
  }
  const std::vector<GlobalIndex> columns = used.ids();
  const std::vector<RowStatus> statuses = directory.lookUp(columns);
  std::vector<int> order(columns.size());
  std::iota(order.begin(), order.end(), 0);
  const auto others = std::stable_partition(order.begin(), order.end(),
                                            [&](int i) { return statuses[i].owner == rank; });
  std::stable_sort(others, order.end(),
                   [&](int i, int j) { return statuses[i].owner < statuses[j].owner; });
  rows_ = static_cast<int>(others - order.begin());
  for (const int i : order) {
    used[columns[i]] = static_cast<int>(ids_.size());
    ids_.push_back(columns[i]);
    fixed_.push_back(statuses[i].fixed);
  }
  local_ = std::move(used);
  slots_.assign(ids_.size(), -1);
  seen_.resize(ids_.size() + 1);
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
