#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "problem/assembly/Steps.hpp"

namespace MueLuAMGe::Assembling {
namespace {

template <class Integer>
void takeLargest(Integer& value, const Communicator& comm) {
  long long wide = value;
  MPI_Allreduce(MPI_IN_PLACE, &wide, 1, MPI_LONG_LONG, MPI_MAX, comm.raw());
  value = static_cast<Integer>(wide);
}

void checkId(GlobalIndex id, const Problem& problem, const char* where) {
  if (id >= 0 && id < problem.unknowns) return;
  throw InputError(std::string(where) + " names unknown " + std::to_string(id) +
                   ", but the unknowns are numbered from 0 to " +
                   std::to_string(problem.unknowns - 1));
}

void checkTable(const RowTable& table, const Problem& problem, const char* name) {
  if (table.values.size() != table.rows.size() * table.columns) {
    throw InputError(std::string(name) + " must have the same number of values in every row");
  }
  for (const GlobalIndex row : table.rows) checkId(row, problem, name);
  for (std::size_t i = 0; i < table.values.size(); ++i) {
    if (std::isfinite(table.values[i])) continue;
    throw InputError(std::string(name) + " has NaN or Inf at unknown " +
                     std::to_string(table.rows[i / table.columns]) + "; give finite values");
  }
}

void checkShare(const Problem& problem) {
  if (!problem.elements.defect().empty()) throw InputError(problem.elements.defect());
  if (problem.unknowns <= 0) throw InputError("the problem has no unknowns; is everything fixed?");
  if (problem.unknownsPerNode > 0 && problem.unknowns % problem.unknownsPerNode != 0) {
    throw InputError("the number of unknowns is no multiple of the number of unknowns per node");
  }
  forEachFilledRow(problem, [&](GlobalIndex id) { checkId(id, problem, "the problem"); });
  for (const MatrixEntry& entry : problem.entries) {
    checkId(entry.column, problem, "the matrix");
    if (std::isfinite(entry.value)) continue;
    throw InputError("the matrix has NaN or Inf in row " + std::to_string(entry.row) + ", column " +
                     std::to_string(entry.column) + " (from 0); give finite values");
  }
  checkTable(problem.rhs, problem, "the right-hand side");
  checkTable(problem.coordinates, problem, "the table of coordinates");
  checkTable(problem.nullspace, problem, "the null space");
}

/// Refuses a count of unknowns that the data cannot fill, before memory is set aside for it.
void checkEnoughRows(const Problem& problem, const Communicator& comm) {
  double mine = 0;
  forEachFilledRow(problem, [&](GlobalIndex) { ++mine; });
  const auto filled = static_cast<GlobalIndex>(comm.sum(mine));
  if (filled >= problem.unknowns) return;
  std::vector<unsigned char> seen(std::min<GlobalIndex>(filled + 1, 1 << 30), 0);
  const auto count = static_cast<int>(seen.size());
  forEachFilledRow(problem, [&](GlobalIndex id) {
    if (id < count) seen[id] = 1;
  });
  MPI_Allreduce(MPI_IN_PLACE, seen.data(), count, MPI_UNSIGNED_CHAR, MPI_MAX, comm.raw());
  const auto gap = std::find(seen.begin(), seen.end(), 0);
  if (gap != seen.end()) throw InputError(zeroRowComplaint(gap - seen.begin()));
}

}  // namespace

void agreeAndCheck(Problem& problem, const Communicator& comm) {
  takeLargest(problem.unknowns, comm);
  takeLargest(problem.unknownsPerNode, comm);
  takeLargest(problem.isComplex, comm);
  for (RowTable* table : {&problem.rhs, &problem.coordinates, &problem.nullspace}) {
    takeLargest(table->columns, comm);
  }
  comm.together([&] { checkShare(problem); });
  checkEnoughRows(problem, comm);
}

std::string zeroRowComplaint(GlobalIndex unknown) {
  return "unknown " + std::to_string(unknown) +
         " (counting from 0) has a zero row: no element or matrix entry gives it any stiffness; "
         "fix it, or remove it from the numbering";
}

}  // namespace MueLuAMGe::Assembling
