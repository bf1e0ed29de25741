#include "problem/Assembly.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <algorithm>

#include "kernels/Device.hpp"
#include "parallel/Communicator.hpp"
#include "problem/assembly/Checks.hpp"
#include "problem/assembly/Condensation.hpp"
#include "problem/assembly/OwnedRows.hpp"
#include "problem/assembly/Partition.hpp"

namespace MueLuAMGe {
namespace Assembling {
namespace {

using MapPointer = Teuchos::RCP<const Map>;
using TeuchosComm = Teuchos::RCP<const Teuchos::Comm<int>>;

MapPointer listedMap(const std::vector<GlobalOrdinal>& ids, const TeuchosComm& comm) {
  const auto countThem = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
  return Teuchos::rcp(new Map(countThem, Teuchos::ArrayView<const GlobalOrdinal>(ids), 0, comm));
}

/// The map of this rank's nodes: a contiguous one if possible, since its look-ups are faster.
MapPointer nodeMap(const OwnedRows& rows, int perNode, const Communicator& comm,
                   const TeuchosComm& teuchosComm) {
  std::vector<GlobalOrdinal> ids;
  for (int row = 0; row < rows.size(); row += perNode) {
    ids.push_back(static_cast<GlobalOrdinal>(rows.columnIds()[row] / perNode));
  }
  const auto count = static_cast<long long>(ids.size());
  const long long first = comm.sumBefore(count);
  if (comm.any(count > 0 && (ids.front() != first || ids.back() != first + count - 1))) {
    return listedMap(ids, teuchosComm);
  }
  const auto total = static_cast<Tpetra::global_size_t>(comm.sum(static_cast<double>(count)));
  return Teuchos::rcp(new Map(total, ids.size(), 0, teuchosComm));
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
  const MapPointer columnMap =
      comm.size() == 1 ? map : listedMap({ids.begin(), ids.end()}, map->getComm());
  const Local local("MueLuAMGe::assemble::matrix", rows.size(), static_cast<int>(ids.size()),
                    nonzeros, values, starts, columns);
  return Teuchos::rcp(new CrsMatrix(local, map, columnMap, map, map));
}

enum class Repeats { kAddUp, kAreEqual };

/// This rank's rows of a table, row after row.
std::vector<double> collectRows(const RowTable& table, Repeats repeats, const OwnedRows& rows,
                                const RowDirectory& directory, const Communicator& comm) {
  const std::size_t width = table.columns;
  const std::vector<RowStatus> statuses = directory.lookUp(table.rows);
  Mail mail;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    Message& message = mail[statuses[i].owner];
    message.write(table.rows[i]);
    message.write(&table.values[i * width], width);
  }
  std::vector<double> values(rows.size() * width, 0.0);
  const auto first = rows.columnIds().begin();
  for (auto& [source, message] : comm.exchange(std::move(mail))) {
    while (!message.atEnd()) {
      const auto found = std::lower_bound(first, first + rows.size(), message.read<GlobalIndex>());
      double* row = &values[(found - first) * width];
      for (std::size_t c = 0; c < width; ++c) {
        row[c] = message.read<double>() + (repeats == Repeats::kAddUp ? row[c] : 0);
      }
    }
  }
  return values;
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
  const RowDirectory directory(problem, comm);
  OwnedRows rows(problem, directory, comm);
  const TeuchosComm teuchosComm = Teuchos::rcp(new Teuchos::MpiComm<int>(rawComm));
  const MapPointer map = nodeMap(rows, 1, comm, teuchosComm);

  system.matrix = sumMatrix(rows, map, comm);
  const int perNode = system.unknownsPerNode = std::max(problem.unknownsPerNode, 1);

  const int loads = problem.rhs.columns;
  const auto rhs = collectRows(problem.rhs, Repeats::kAddUp, rows, directory, comm);
  system.rhs = tabulate(map, std::max(loads, 1), [&](std::size_t row, int column) {
    if (rows.isFixed(static_cast<int>(row))) return 0.0;
    if (loads > 0) return rhs[row * loads + column];
    return system.isComplex && rows.columnIds()[row] % 2 == 1 ? 0.0 : 1.0;
  });

  const auto distribute = [&](const RowTable& table, const MapPointer& target, int stride) {
    const auto values = collectRows(table, Repeats::kAreEqual, rows, directory, comm);
    return tabulate(target, table.columns, [&](std::size_t row, int column) {
      return values[row * stride * table.columns + column];
    });
  };
  if (problem.unknownsPerNode > 0 && problem.coordinates.columns > 0 &&
      problem.coordinates.columns <= 3) {
    system.coordinates =
        distribute(problem.coordinates, nodeMap(rows, perNode, comm, teuchosComm), perNode);
  }
  system.nullspace = problem.nullspace.columns > 0 ? distribute(problem.nullspace, map, 1)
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
