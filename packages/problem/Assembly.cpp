#include "problem/Assembly.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_Export.hpp>
#include <algorithm>

#include "kernels/Device.hpp"
#include "parallel/TpetraBridge.hpp"
#include "problem/assembly/Checks.hpp"
#include "problem/assembly/Condensation.hpp"
#include "problem/assembly/OwnedRows.hpp"
#include "problem/assembly/Partition.hpp"
#include "problem/assembly/RowOwners.hpp"

namespace MueLuAMGe {
namespace Assembling {
namespace {

using MapPointer = Teuchos::RCP<const Map>;

/// The map of the unknowns of ascending nodes: a contiguous one if possible, since its look-ups are
/// faster.
MapPointer mapOfNodes(const std::vector<GlobalIndex>& nodes, int perNode, const Map& like) {
  const Communicator comm = communicatorOf(like);
  const auto count = static_cast<long long>(nodes.size());
  const long long first = comm.sumBefore(count);
  if (!comm.any(count > 0 && (nodes.front() != first || nodes.back() != first + count - 1)))
    return contiguousMap(checkedIndex(count * perNode), like);
  std::vector<GlobalIndex> ids;
  for (const GlobalIndex node : nodes) {
    for (int c = 0; c < perNode; ++c) ids.push_back(node * perNode + c);
  }
  return mapWithIds(ids, like);
}

Teuchos::RCP<CrsMatrix> sumMatrix(OwnedRows& rows, const MapPointer& map,
                                  const Communicator& comm) {
  using Local = CrsMatrix::local_matrix_device_type;
  const Local::row_map_type::non_const_type starts("MueLuAMGe::assemble::starts", rows.size() + 1);
  const auto hostStarts = Kokkos::create_mirror_view(starts);
  const std::vector<int> order = rows.fastOrder();
  for (const int row : order) hostStarts(row + 1) = rows.length(row);
  for (int row = 0; row < rows.size(); ++row) hostStarts(row + 1) += hostStarts(row);
  const std::size_t nonzeros = hostStarts(rows.size());
  const Local::index_type::non_const_type columns =
      uninitialized<int>("assemble::columns", nonzeros);
  const Local::values_type values = uninitialized<double>("assemble::values", nonzeros);
  const auto hostColumns = Kokkos::create_mirror_view(columns);
  const auto hostValues = Kokkos::create_mirror_view(values);
  int firstZero = rows.size();
  for (const int row : order) {
    if (!rows.sum(row, &hostColumns(hostStarts(row)), &hostValues(hostStarts(row))))
      firstZero = std::min(firstZero, row);
  }
  comm.throwIfAny(firstZero < rows.size() ? zeroRowComplaint(rows.columnIds()[firstZero]) : "");
  Kokkos::deep_copy(starts, hostStarts);
  Kokkos::deep_copy(columns, hostColumns);
  Kokkos::deep_copy(values, hostValues);

  const std::vector<GlobalIndex>& ids = rows.columnIds();
  const MapPointer columnMap = comm.size() == 1 ? map : mapWithIds(ids, *map);
  const Local local("MueLuAMGe::assemble::matrix", rows.size(), static_cast<int>(ids.size()),
                    nonzeros, values, starts, columns);
  return Teuchos::rcp(new CrsMatrix(local, map, columnMap, map, map));
}

/// A table on a map, whose ids are the table's divided by `stride`. Rows that repeat are combined
/// by ADD or INSERT.
Teuchos::RCP<MultiVector> distribute(const RowTable& table, Tpetra::CombineMode repeats,
                                     const MapPointer& map, int stride = 1) {
  LocalNumbering placeOf(static_cast<GlobalIndex>(map->getGlobalNumElements()));
  for (const GlobalIndex row : table.rows) placeOf[row / stride] = 0;
  const std::vector<GlobalIndex> ids = placeOf.ids();
  for (std::size_t k = 0; k < ids.size(); ++k) placeOf[ids[k]] = static_cast<int>(k);
  MultiVector given(mapWithIds(ids, *map), table.columns);
  {
    const auto view = given.getLocalViewHost(Tpetra::Access::ReadWrite);
    const double* value = table.values.data();
    for (const GlobalIndex row : table.rows) {
      for (int c = 0, k = placeOf[row / stride]; c < table.columns; ++c)
        view(k, c) = *value++ + (repeats == Tpetra::ADD ? view(k, c) : 0);
    }
  }
  auto result = Teuchos::rcp(new MultiVector(map, table.columns));
  result->doExport(given, Tpetra::Export<LocalOrdinal, GlobalOrdinal, Node>(given.getMap(), map),
                   repeats);
  return result;
}

std::vector<bool> fixedRows(const std::vector<GlobalIndex>& fixed, const MapPointer& map) {
  const RowTable marks{1, fixed, std::vector<double>(fixed.size(), 1.0)};
  const std::vector<double> marked = entriesOf(*distribute(marks, Tpetra::INSERT, map));
  return {marked.begin(), marked.end()};
}

void clearFixedRows(const OwnedRows& rows, MultiVector& vectors) {
  const auto view = vectors.getLocalViewHost(Tpetra::Access::ReadWrite);
  for (int row = 0; row < rows.size(); ++row) {
    for (std::size_t c = 0; rows.isFixed(row) && c < view.extent(1); ++c) view(row, c) = 0;
  }
}

template <class Entry>
Teuchos::RCP<MultiVector> tabulate(const MapPointer& map, int columns, const Entry& entry) {
  auto vectors = Teuchos::rcp(new MultiVector(map, columns));
  const auto view = vectors->getLocalViewHost(Tpetra::Access::ReadWrite);
  for (int column = 0; column < columns; ++column) {
    for (std::size_t row = 0; row < view.extent(0); ++row) view(row, column) = entry(row, column);
  }
  return vectors;
}

Teuchos::RCP<MultiVector> defaultNullspace(const LinearSystem& system) {
  const int d = system.unknownsPerNode;
  const MapPointer map = system.matrix->getRowMap();
  const auto translation = [&](std::size_t row, int mode) {
    return static_cast<int>(row % d) == mode ? 1.0 : 0.0;
  };
  if (system.isComplex || system.coordinates.is_null() ||
      static_cast<int>(system.coordinates->getNumVectors()) != d) {
    return tabulate(map, d, translation);
  }
  std::vector<double> centre(d);
  system.coordinates->meanValue(Teuchos::ArrayView<double>(centre));
  const auto x = system.coordinates->getLocalViewHost(Tpetra::Access::ReadOnly);
  return tabulate(map, d * (d + 1) / 2, [&](std::size_t row, int mode) {
    if (mode < d) return translation(row, mode);
    const int from = mode - d;  // the rotation turns this axis into the next
    const int to = (from + 1) % d;
    return translation(row, to) * (x(row / d, from) - centre[from]) -
           translation(row, from) * (x(row / d, to) - centre[to]);
  });
}

}  // namespace
}  // namespace Assembling

LinearSystem assemble(Problem problem, MPI_Comm rawComm) {
  using namespace Assembling;
  const Communicator comm(rawComm);
  agreeAndCheck(problem, comm);
  LinearSystem system;
  system.isComplex = problem.isComplex;
  system.constraints = condense(problem, comm);
  spreadIfOnOneRank(problem, comm);
  const int perNode = system.unknownsPerNode = std::max(problem.unknownsPerNode, 1);
  const Map evenNodes(problem.unknowns / perNode, 0,
                      Teuchos::rcp(new Teuchos::MpiComm<int>(rawComm)));
  const std::vector<GlobalIndex> nodes = chooseOwnedNodes(problem, evenNodes);
  const MapPointer map = mapOfNodes(nodes, perNode, evenNodes);
  OwnedRows rows(problem, rowMapOf(map), fixedRows(problem.fixed, map));
  system.matrix = sumMatrix(rows, map, comm);

  const auto unitLoad = [&](std::size_t row, int /*column*/) {
    return system.isComplex && rows.columnIds()[row] % 2 == 1 ? 0.0 : 1.0;
  };
  system.rhs = problem.rhs.columns > 0 ? distribute(problem.rhs, Tpetra::ADD, map)
                                       : tabulate(map, 1, unitLoad);
  clearFixedRows(rows, *system.rhs);
  if (problem.unknownsPerNode > 0 && problem.coordinates.columns > 0 &&
      problem.coordinates.columns <= 3) {
    system.coordinates =
        distribute(problem.coordinates, Tpetra::INSERT, mapOfNodes(nodes, 1, evenNodes), perNode);
  }
  system.nullspace = problem.nullspace.columns > 0
                         ? distribute(problem.nullspace, Tpetra::INSERT, map)
                         : defaultNullspace(system);
  system.elements = std::move(problem.elements);
  return system;
}

void addUserData(const LinearSystem& system, Teuchos::ParameterList& parameters) {
  Teuchos::ParameterList& data = parameters.sublist("user data");
  data.set("Nullspace", system.nullspace);
  if (!system.coordinates.is_null()) data.set("Coordinates", system.coordinates);
  data.set("number of equations", system.unknownsPerNode);
}

}  // namespace MueLuAMGe
