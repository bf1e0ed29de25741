#include <algorithm>
#include <memory>
#include <utility>

#include "kernels/Device.hpp"
#include "parallel/TpetraBridge.hpp"
#include "problem/assembly/LocalNumbering.hpp"
#include "problem/assembly/Steps.hpp"

namespace MueLuAMGe::Assembling {
namespace {

/// This rank's rows, then the other columns by owner, as Tpetra orders them.
struct LocalColumns {
  LocalNumbering ofId;
  std::vector<GlobalIndex> ids;
  std::vector<bool> isFixed;
};

/// Sends what this rank adds to the rows of others to their owners, as entries.
void forwardForeignRows(Problem& problem, const RowMap& map, LocalNumbering& rowOf) {
  const Elements& elements = problem.elements;
  std::vector<MatrixEntry>& entries = problem.entries;
  const auto isOwn = [&](const MatrixEntry& entry) { return rowOf[entry.row] >= 0; };
  const auto firstForeign = std::partition(entries.begin(), entries.end(), isOwn);
  std::vector<MatrixEntry> foreign(firstForeign, entries.end());
  entries.erase(firstForeign, entries.end());
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const GlobalIndex* ids = elements.unknowns(e);
    const std::size_t count = elements.unknownCount(e);
    for (std::size_t i = 0; i < count; ++i) {
      if (rowOf[ids[i]] >= 0) continue;
      for (std::size_t j = 0; j < count; ++j)
        foreign.push_back({ids[i], ids[j], elements.entry(e, i, j)});
    }
  }
  LocalNumbering ownerOf(problem.unknowns);
  for (const MatrixEntry& entry : foreign) ownerOf[entry.row] = 0;
  const std::vector<GlobalIndex> rows = ownerOf.ids();
  const std::vector<int> owners = map.ownersOf(rows);
  for (std::size_t k = 0; k < rows.size(); ++k) ownerOf[rows[k]] = owners[k];
  Mail mail;
  for (const MatrixEntry& entry : foreign) mail[ownerOf[entry.row]].write(entry);
  for (auto& [source, message] : map.comm.exchange(std::move(mail))) {
    while (!message.atEnd()) entries.push_back(message.read<MatrixEntry>());
  }
}

/// Tpetra wants no foreign column that no row uses, so only those in use are added.
void addForeignColumns(const Problem& problem, const RowMap& map, LocalColumns& columns) {
  LocalNumbering used(problem.unknowns);
  const auto isOwn = [&](GlobalIndex id) { return columns.ofId[id] >= 0; };
  const auto use = [&](GlobalIndex id) {
    if (!isOwn(id)) used[id] = 0;
  };
  for (const MatrixEntry& entry : problem.entries) use(entry.column);
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    const GlobalIndex* first = problem.elements.unknowns(e);
    const GlobalIndex* last = first + problem.elements.unknownCount(e);
    if (std::any_of(first, last, isOwn)) std::for_each(first, last, use);
  }
  const std::vector<GlobalIndex> ids = used.ids();
  const auto replies = map.askOwners(ids, [&](int row) -> bool { return columns.isFixed[row]; });
  std::vector<int> owners;
  owners.reserve(replies.size());
  for (const auto& reply : replies) owners.push_back(reply.first);
  const Graph byOwner = membersOf(owners, map.comm.size());
  for (const int k : byOwner.entries) {
    columns.ofId[ids[k]] = static_cast<int>(columns.ids.size());
    columns.ids.push_back(ids[k]);
    columns.isFixed.push_back(replies[k].second);
  }
}

/// Sums a rank's rows of the matrix one by one, straight into the caller's arrays.
class OwnedRows {
 public:
  /// Puts the problem's entries into local columns.
  OwnedRows(Problem& problem, int rows, LocalColumns& columns)
      : elements_(problem.elements),
        entries_(problem.entries),
        isFixed_(columns.isFixed),
        seen_(columns.ids.size() + 1),
        slots_(columns.ids.size(), -1) {
    for (std::size_t e = 0; e < elements_.size(); columnsOfElement_.closeRow(), ++e) {
      for (std::size_t i = 0; i < elements_.unknownCount(e); ++i)
        columnsOfElement_.entries.push_back(columns.ofId[elements_.unknowns(e)[i]]);
    }
    elementsOfRow_ = transpose(columnsOfElement_, rows);
    std::vector<int> rowOfEntry;
    rowOfEntry.reserve(checkedIndex(entries_.size()));
    for (MatrixEntry& entry : problem.entries) {
      rowOfEntry.push_back(columns.ofId[entry.row]);
      entry.column = columns.ofId[entry.column];
    }
    entriesOfRow_ = membersOf(rowOfEntry, rows);
  }

  std::size_t length(int row) {
    if (!hasPatternOfPrevious(row)) collectPattern(row);
    return pattern_.size();
  }

  /// Writes a row's columns, ascending, and their values; false if all are zero. This and length()
  /// must each be asked for all rows in turn.
  bool sum(int row, int* columns, double* values) {
    if (!hasPatternOfPrevious(row)) {
      collectPattern(row);
      std::sort(pattern_.begin(), pattern_.end());
      for (std::size_t slot = 0; slot < pattern_.size(); ++slot)
        slots_[pattern_[slot]] = static_cast<int>(slot);
    }
    const std::size_t length = pattern_.size();
    std::copy(pattern_.begin(), pattern_.end(), columns);
    std::fill_n(values, length, 0.0);
    if (isFixed_[row]) {
      values[slots_[row]] = 1;
      return true;
    }
    for (const int element : elementsOfRow_[row]) {
      const Indices own = columnsOfElement_[element];
      const std::size_t i = std::find(own.begin(), own.end(), row) - own.begin();
      for (int j = 0; j < own.size(); ++j) values[slots_[own[j]]] += elements_.entry(element, i, j);
    }
    for (const int k : entriesOfRow_[row]) values[slots_[entries_[k].column]] += entries_[k].value;
    for (std::size_t slot = 0; slot < length; ++slot) {
      if (isFixed_[pattern_[slot]]) values[slot] = 0;
    }
    return std::any_of(values, values + length, [](double value) { return value != 0; });
  }

 private:
  /// As within a node.
  bool hasPatternOfPrevious(int row) const {
    return row > 0 && elementsOfRow_[row].size() > 0 &&
           elementsOfRow_[row] == elementsOfRow_[row - 1] &&
           entriesOfRow_[row].size() + entriesOfRow_[row - 1].size() == 0;
  }

  void collectPattern(int row) {
    for (const int column : pattern_) slots_[column] = -1;
    int* next = seen_.data();
    const auto include = [&](GlobalIndex column) {  // with no branch, which would often miss
      *next = static_cast<int>(column);
      next += std::exchange(slots_[column], 0) < 0 ? 1 : 0;
    };
    for (const int element : elementsOfRow_[row]) {
      for (const int column : columnsOfElement_[element]) include(column);
    }
    for (const int k : entriesOfRow_[row]) include(entries_[k].column);
    include(row);
    pattern_.assign(seen_.data(), next);
  }

  const Elements& elements_;
  const std::vector<MatrixEntry>& entries_;
  const std::vector<bool>& isFixed_;
  Graph columnsOfElement_;
  Graph elementsOfRow_;
  Graph entriesOfRow_;
  std::vector<int> pattern_;
  std::vector<int> seen_;   ///< work space of collectPattern()
  std::vector<int> slots_;  ///< the place of each column in pattern_, or -1
};

}  // namespace

Teuchos::RCP<CrsMatrix> sumMatrix(Problem& problem, const Teuchos::RCP<const Map>& map,
                                  std::vector<bool> isFixed) {
  const RowMap own = rowMapOf(map);
  const int size = own.size();
  LocalColumns local{LocalNumbering(problem.unknowns), own.ids, std::move(isFixed)};
  for (int row = 0; row < size; ++row) local.ofId[own.ids[row]] = row;
  if (own.comm.size() > 1) {
    forwardForeignRows(problem, own, local.ofId);
    addForeignColumns(problem, own, local);
  }
  std::unique_ptr<OwnedRows> rows;
  own.comm.together([&] { rows = std::make_unique<OwnedRows>(problem, size, local); });

  using Local = CrsMatrix::local_matrix_device_type;
  const Local::row_map_type::non_const_type starts("MueLuAMGe::assemble::starts", size + 1);
  const auto hostStarts = Kokkos::create_mirror_view(starts);
  for (int row = 0; row < size; ++row) hostStarts(row + 1) = hostStarts(row) + rows->length(row);
  const std::size_t nonzeros = hostStarts(size);
  const Local::index_type::non_const_type columns =
      uninitialized<int>("assemble::columns", nonzeros);
  const Local::values_type values = uninitialized<double>("assemble::values", nonzeros);
  const auto hostColumns = Kokkos::create_mirror_view(columns);
  const auto hostValues = Kokkos::create_mirror_view(values);
  int row = 0;
  while (row < size && rows->sum(row, &hostColumns(hostStarts(row)), &hostValues(hostStarts(row))))
    ++row;
  own.comm.throwIfAny(row < size ? zeroRowComplaint(own.ids[row]) : "");
  Kokkos::deep_copy(starts, hostStarts);
  Kokkos::deep_copy(columns, hostColumns);
  Kokkos::deep_copy(values, hostValues);

  const auto columnMap = own.comm.size() == 1 ? map : mapWithIds(local.ids, *map);
  const Local matrix("MueLuAMGe::assemble::matrix", size, static_cast<int>(local.ids.size()),
                     nonzeros, values, starts, columns);
  return Teuchos::rcp(new CrsMatrix(matrix, map, columnMap, map, map));
}

}  // namespace MueLuAMGe::Assembling
