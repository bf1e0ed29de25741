#include "problem/assembly/OwnedRows.hpp"

#include <algorithm>
#include <numeric>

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
  for (std::size_t e = 0; e < elements_.size(); ++e) {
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
}

void OwnedRows::indexRows() {
  const auto forEachIncidence = [&](const auto& visit) {
    for (std::size_t e = 0; e < elements_.size(); ++e) {
      for (std::size_t i = 0; i < elements_.unknownCount(e); ++i) {
        const int row = local_[elements_.unknowns(e)[i]];
        if (row < 0 || row >= rows_) continue;
        visit(row, Incidence{static_cast<int>(e), static_cast<int>(i)});
      }
    }
  };
  incidenceStarts_.assign(rows_ + 1, 0);
  forEachIncidence([&](int row, Incidence) { ++incidenceStarts_[row + 1]; });
  std::partial_sum(incidenceStarts_.begin(), incidenceStarts_.end(), incidenceStarts_.begin());
  incidences_.resize(incidenceStarts_.back());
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

/// Whether a row lies in the same elements as the one before, as the unknowns of a node do.
bool OwnedRows::repeatsPattern(int row) const {
  if (row == 0 || patternRow_ != row - 1 || entryStarts_[row - 1] != entryStarts_[row + 1]) {
    return false;
  }
  const auto start = [&](int r) { return incidences_.data() + incidenceStarts_[r]; };
  return start(row) != start(row + 1) &&
         std::equal(start(row - 1), start(row), start(row), start(row + 1),
                    [](Incidence a, Incidence b) { return a.element == b.element; });
}

const std::vector<int>& OwnedRows::pattern(int row) {
  const bool known = row == patternRow_ || repeatsPattern(row);
  patternRow_ = row;
  if (known) return pattern_;

  for (const int column : pattern_) slots_[column] = -1;
  pattern_.clear();
  const auto include = [&](GlobalIndex column) {
    if (slots_[column] < 0) pattern_.push_back(static_cast<int>(column));
    slots_[column] = 0;
  };
  for (std::size_t k = incidenceStarts_[row]; k < incidenceStarts_[row + 1]; ++k) {
    const int e = incidences_[k].element;
    std::for_each_n(elements_.unknowns(e), elements_.unknownCount(e),
                    [&](GlobalIndex id) { include(local_[id]); });
  }
  for (std::size_t k = entryStarts_[row]; k < entryStarts_[row + 1]; ++k) {
    include(entries_[k].column);
  }
  include(row);
  std::sort(pattern_.begin(), pattern_.end());
  for (std::size_t slot = 0; slot < pattern_.size(); ++slot) {
    slots_[pattern_[slot]] = static_cast<int>(slot);
  }
  return pattern_;
}

bool OwnedRows::sum(int row, double* values) {
  const std::size_t length = pattern(row).size();
  std::fill_n(values, length, 0.0);
  if (fixed_[row]) {
    values[slots_[row]] = 1;
    return true;
  }
  for (std::size_t k = incidenceStarts_[row]; k < incidenceStarts_[row + 1]; ++k) {
    const auto [e, i] = incidences_[k];
    const GlobalIndex* ids = elements_.unknowns(e);
    const std::size_t count = elements_.unknownCount(e);
    for (std::size_t j = 0; j < count; ++j) {
      values[slots_[local_[ids[j]]]] += elements_.entry(e, i, j);
    }
  }
  for (std::size_t k = entryStarts_[row]; k < entryStarts_[row + 1]; ++k) {
    values[slots_[entries_[k].column]] += entries_[k].value;
  }
  for (std::size_t slot = 0; slot < length; ++slot) {
    if (fixed_[pattern_[slot]]) values[slot] = 0;
  }
  return std::any_of(values, values + length, [](double value) { return value != 0; });
}

}  // namespace MueLuAMGe::Assembling
