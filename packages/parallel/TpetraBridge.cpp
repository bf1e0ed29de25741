#include "parallel/TpetraBridge.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_Details_Behavior.hpp>
#include <algorithm>
#include <cmath>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "parallel/MpiBuffer.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

static_assert(std::is_same_v<LocalOrdinal, int>, "MueLuAMGe needs int as the local ordinal");
static_assert(std::is_same_v<Node::memory_space, Memory>,
              "Tpetra's default node must use the memory of Kokkos' default execution space");

std::vector<GlobalIndex> globalIdsOf(const Map& map) {
  std::vector<GlobalIndex> ids = largeVector<GlobalIndex>(localSize(map));
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = map.getGlobalElement(static_cast<int>(i));
  return ids;
}

/// An id too large for Trilinos' ordinal becomes one that no map has.
GlobalOrdinal toOrdinal(GlobalIndex id) {
  return static_cast<GlobalOrdinal>(
      std::min<GlobalIndex>(id, std::numeric_limits<GlobalOrdinal>::max()));
}

template <class View, class T>
View copiedTo(const Array<T>& array) {
  View copy(Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::matrix"), array.size());
  Kokkos::deep_copy(copy, array);
  return copy;
}

template <class T, class View>
OpenColumn<T> openColumn(const View& view) {
  return {Array<T>(view.data(), view.extent(0)), std::make_shared<View>(view)};
}

}  // namespace

bool mpiReadsDevice() {
  if (kRunsOnHost) return sharesHostMemory();
#if TRILINOS_MAJOR_MINOR_VERSION >= 140000
  return Tpetra::Details::Behavior::assumeMpiIsGPUAware();
#else
  return Tpetra::Details::Behavior::assumeMpiIsCudaAware();
#endif
}

Communicator communicatorOf(const Map& map) {
  const auto* mpi = dynamic_cast<const Teuchos::MpiComm<int>*>(map.getComm().get());
  return Communicator(mpi != nullptr ? static_cast<MPI_Comm>(*mpi->getRawMpiComm())
                                     : MPI_COMM_SELF);
}

RowMap rowMapOf(const Teuchos::RCP<const Map>& map) {
  const auto ownersOf = [map](const std::vector<GlobalIndex>& ids) {
    // Tpetra's directory finds no owner for the repeats of an id.
    std::vector<GlobalIndex> distinct = ids;
    std::sort(distinct.begin(), distinct.end());
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    Teuchos::Array<GlobalOrdinal> wanted;
    for (const GlobalIndex id : distinct) wanted.push_back(toOrdinal(id));
    Teuchos::Array<int> found(wanted.size());
    map->getRemoteIndexList(wanted(), found());
    std::vector<int> owners;
    owners.reserve(ids.size());
    for (const GlobalIndex id : ids)
      owners.push_back(
          found[std::lower_bound(distinct.begin(), distinct.end(), id) - distinct.begin()]);
    return owners;
  };
  // Tpetra may copy its table to the host when first asked, which threads must not do.
  map->getLocalElement(map->getMaxGlobalIndex());
  return {communicatorOf(*map), globalIdsOf(*map),
          [map](GlobalIndex id) { return map->getLocalElement(toOrdinal(id)); }, ownersOf};
}

Teuchos::RCP<const Map> contiguousMap(int localRows, const Map& like) {
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), localRows,
                              0, like.getComm()));
}

Teuchos::RCP<const Map> mapWithIds(const std::vector<GlobalIndex>& ids, const Map& like) {
  const Teuchos::Array<GlobalOrdinal> ordinals(ids.begin(), ids.end());
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), ordinals(),
                              like.getIndexBase(), like.getComm()));
}

SparseRows rowsOf(const CrsMatrix& matrix) {
  const auto local = matrix.getLocalMatrixHost();
  const auto& starts = local.graph.row_map;
  SparseRows rows{rowMapOf(matrix.getRowMap()),
                  globalIdsOf(*matrix.getColMap()),
                  {starts.data(), starts.data() + starts.size()},
                  local.graph.entries.data(),
                  local.values.data(),
                  std::make_shared<decltype(local)>(local)};
  rows.starts.resize(rows.rows.ids.size() + 1, 0);  // a rank without rows may have no offsets
  return rows;
}

RowsView deviceRowsOf(const CrsMatrix& matrix) {
  const auto local = matrix.getLocalMatrixDevice();
  // A copy, since Tpetra's type for them varies.
  const Array<std::size_t> starts =
      uninitialized<std::size_t>("row starts", local.graph.row_map.size());
  Kokkos::deep_copy(starts, local.graph.row_map);
  return {starts, Array<const int>(local.graph.entries.data(), local.values.size()),
          ConstVector(local.values.data(), local.values.size())};
}

Array<const int> rowsOfColumns(const CrsMatrix& matrix) {
  const auto rowIds = matrix.getRowMap()->getLocalMap();
  const auto columnIds = matrix.getColMap()->getLocalMap();
  const Array<int> rows = uninitialized<int>("row of column", localSize(*matrix.getColMap()));
  Kokkos::parallel_for(
      "MueLuAMGe::rows of columns", Range(0, static_cast<int>(rows.size())),
      KOKKOS_LAMBDA(int j) { rows(j) = rowIds.getLocalElement(columnIds.getGlobalElement(j)); });
  return rows;
}

void copyDiagonal(const CrsMatrix& matrix, const Vector& diagonal) {
  const RowsView rows = deviceRowsOf(matrix);
  const Array<const int> rowOf = rowsOfColumns(matrix);
  Kokkos::parallel_for(
      "MueLuAMGe::copy diagonal", Range(0, static_cast<int>(diagonal.size())),
      KOKKOS_LAMBDA(int row) {
        rows.prefetchAfter(row);
        std::size_t k = rows.starts(row);
        while (k < rows.starts(row + 1) && rowOf(rows.columns(k)) != row) ++k;
        diagonal(row) = k < rows.starts(row + 1) ? rows.values(k) : 0;
      });
}

Teuchos::RCP<CrsMatrix> toTpetra(const BlockMatrix& matrix, const std::vector<int>& rowOf,
                                 const Teuchos::RCP<const Map>& range, const NodeSpace& columns,
                                 const Teuchos::RCP<const Map>& domain) {
  const auto columnMap = mapWithIds(withGhosts(columns, globalIdsOf(*domain)), *domain);
  const CompressedRows rows = toCompressedRows(matrix, rowOf);
  using Local = CrsMatrix::local_matrix_device_type;
  const auto starts = copiedTo<Local::row_map_type::non_const_type>(rows.starts);
  const auto own = [](auto array) {
    return deviceAllocator ? copiedTo<decltype(array)>(array) : array;
  };
  const Local local("MueLuAMGe::matrix", static_cast<int>(localSize(*range)), columns.unknowns(),
                    rows.values.size(), own(rows.values), starts, own(rows.columns));
  return Teuchos::rcp(new CrsMatrix(local, range, columnMap, domain, range));
}

Teuchos::RCP<CrsMatrix> emptyMatrixOn(const Teuchos::RCP<const Map>& map) {
  using Local = CrsMatrix::local_matrix_device_type;
  const auto rows = static_cast<int>(localSize(*map));
  const Local local("MueLuAMGe::matrix", rows, rows, 0, Vector(),
                    Local::row_map_type::non_const_type("MueLuAMGe::matrix", rows + 1),
                    Array<int>());
  return Teuchos::rcp(new CrsMatrix(local, map, map, map, map));
}

const MultiVector& onColumnMap(const CrsMatrix& matrix, const MultiVector& vectors,
                               MultiVector& room) {
  const auto importer = matrix.getGraph()->getImporter();
  if (importer.is_null()) return vectors;
  if (room.getMap() != matrix.getColMap() || room.getNumVectors() != vectors.getNumVectors())
    room = MultiVector(matrix.getColMap(), vectors.getNumVectors());
  room.doImport(vectors, *importer, Tpetra::INSERT);
  return room;
}

std::vector<double> entriesOf(const MultiVector& vectors) {
  const auto view = vectors.getLocalViewHost(Tpetra::Access::ReadOnly);
  return {view.data(), view.data() + view.extent(0)};
}

std::vector<double> entriesOnColumns(const CrsMatrix& matrix, const MultiVector& vectors) {
  MultiVector room;
  return entriesOf(onColumnMap(matrix, vectors, room));
}

double divideByUnit(MultiVector& column) {
  constexpr int kLargestExponent = 1000;
  const double largest = column.getVector(0)->normInf();
  if (largest == 0 || !std::isfinite(largest)) return 1;
  const double unit =
      std::ldexp(1.0, std::clamp(std::ilogb(largest), -kLargestExponent, kLargestExponent));
  column.scale(1 / unit);
  return unit;
}

void restoreUnit(MultiVector& column, double unit) {
  const double largest = column.getVector(0)->normInf();
  if (std::isfinite(largest) && !std::isfinite(unit * largest))
    throw InputError("the solution is too large for double precision; scale the load down");
  column.scale(unit);
}

OpenColumn<const double> readColumn(const MultiVector& vectors, std::size_t column) {
  return openColumn<const double>(
      vectors.getVector(column)->getLocalViewDevice(Tpetra::Access::ReadOnly));
}

OpenColumn<double> writeColumn(MultiVector& vectors, std::size_t column) {
  return openColumn<double>(
      vectors.getVectorNonConst(column)->getLocalViewDevice(Tpetra::Access::ReadWrite));
}

}  // namespace MueLuAMGe
