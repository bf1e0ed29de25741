#include "problem/Assembly.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_Export.hpp>
#include <algorithm>

#include "parallel/TpetraBridge.hpp"
#include "problem/assembly/LocalNumbering.hpp"
#include "problem/assembly/Steps.hpp"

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

/// Each rank gives a range of it.
RowTable unitLoad(const Problem& problem, const Communicator& comm) {
  RowTable load{1, {}, {}};
  const auto firstOf = [&](int rank) { return problem.unknowns * rank / comm.size(); };
  for (GlobalIndex id = firstOf(comm.rank()); id < firstOf(comm.rank() + 1); ++id) {
    if (!problem.isComplex || id % 2 == 0) load.rows.push_back(id);
  }
  load.values.assign(load.rows.size(), 1.0);
  return load;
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
  if (problem.rhs.columns == 0) problem.rhs = unitLoad(problem, comm);
  system.constraints = condense(problem, comm);
  spreadIfOnOneRank(problem, comm);
  const int perNode = system.unknownsPerNode = std::max(problem.unknownsPerNode, 1);
  const Map evenNodes(problem.unknowns / perNode, 0,
                      Teuchos::rcp(new Teuchos::MpiComm<int>(rawComm)));
  const std::vector<GlobalIndex> nodes = chooseOwnedNodes(problem, evenNodes);
  const MapPointer map = mapOfNodes(nodes, perNode, evenNodes);
  const std::vector<bool> isFixed = fixedRows(problem.fixed, map);
  system.matrix = sumMatrix(problem, map, isFixed);

  const auto loads = distribute(problem.rhs, Tpetra::ADD, map);
  const auto load = loads->getLocalViewHost(Tpetra::Access::ReadOnly);
  system.rhs = tabulate(map, problem.rhs.columns, [&](std::size_t row, int column) {
    return isFixed[row] ? 0 : load(row, column);
  });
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
