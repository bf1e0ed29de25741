#include <Epetra_MpiComm.h>

#include <Teuchos_DefaultMpiComm.hpp>
#include <algorithm>
#include <vector>

#include "MueLuAMGe/Epetra.hpp"
#include "MueLuAMGe/Preconditioner.hpp"
#include "MueLuAMGe/Solve.hpp"

namespace MueLuAMGe {
namespace FromEpetra {
namespace {

using Teuchos::RCP;

RCP<const Teuchos::Comm<int>> copyComm(const Epetra_Comm& comm) {
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) throw InputError("MPI is not running; call MPI_Init first, even on one rank");
  const auto* mpi = dynamic_cast<const Epetra_MpiComm*>(&comm);
  return Teuchos::rcp(new Teuchos::MpiComm<int>(mpi != nullptr ? mpi->Comm() : MPI_COMM_SELF));
}

RCP<const Map> copyMap(const Epetra_BlockMap& map, const RCP<const Teuchos::Comm<int>>& comm) {
  const auto count = static_cast<Tpetra::global_size_t>(map.NumGlobalElements64());
  const auto base = static_cast<GlobalOrdinal>(map.IndexBase64());
  if (map.LinearMap() && map.DistributedGlobal() == (comm->getSize() > 1) &&
      map.MinAllGID64() == base)
    return Teuchos::rcp(new Map(count, map.NumMyElements(), base, comm));
  Teuchos::Array<GlobalOrdinal> ids(map.NumMyElements());
  for (int i = 0; i < map.NumMyElements(); ++i) ids[i] = static_cast<GlobalOrdinal>(map.GID64(i));
  return Teuchos::rcp(
      new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), ids(), base, comm));
}

const Epetra_Map& checkedMapOf(const Epetra_CrsMatrix& matrix) {
  if (!matrix.Filled())
    throw InputError("the matrix is still being filled; call FillComplete() first");
  if (!matrix.RowMap().SameAs(matrix.DomainMap()) || !matrix.RowMap().SameAs(matrix.RangeMap())) {
    throw InputError(
        "the matrix's row, domain and range maps differ; export it to one map without overlap");
  }
  return matrix.RowMap();
}

RCP<const CrsMatrix> copyMatrix(const Epetra_CrsMatrix& matrix, const RCP<const Map>& rows) {
  Teuchos::ArrayRCP<std::size_t> starts(matrix.NumMyRows() + 1, 0);
  Teuchos::ArrayRCP<int> columns(matrix.NumMyNonzeros());
  Teuchos::ArrayRCP<double> values(matrix.NumMyNonzeros());
  for (int row = 0, length = 0; row < matrix.NumMyRows(); ++row) {
    matrix.ExtractMyRowCopy(row, matrix.NumMyEntries(row), length, values.get() + starts[row],
                            columns.get() + starts[row]);
    starts[row + 1] = starts[row] + length;
  }
  const auto copy = Teuchos::rcp(
      new CrsMatrix(rows, copyMap(matrix.ColMap(), rows->getComm()), starts, columns, values));
  copy->expertStaticFillComplete(rows, rows);
  return copy;
}

void copyValues(const Epetra_MultiVector& from, MultiVector& to) {
  const auto view = to.getLocalViewHost(Tpetra::Access::OverwriteAll);
  for (int j = 0; j < from.NumVectors(); ++j)
    std::copy_n(from[j], from.MyLength(), view.data() + j * view.stride(1));
}

void copyValues(const MultiVector& from, Epetra_MultiVector& to) {
  const auto view = from.getLocalViewHost(Tpetra::Access::ReadOnly);
  for (int j = 0; j < to.NumVectors(); ++j)
    std::copy_n(view.data() + j * view.stride(1), to.MyLength(), to[j]);
}

Teuchos::ParameterList copyUserData(Teuchos::ParameterList parameters,
                                    const RCP<const Teuchos::Comm<int>>& comm) {
  if (!parameters.isSublist("user data")) return parameters;
  Teuchos::ParameterList& user = parameters.sublist("user data");
  for (const char* name : {"Nullspace", "Coordinates"}) {
    RCP<const Epetra_MultiVector> given;
    if (user.isType<RCP<Epetra_MultiVector>>(name)) given = user.get<RCP<Epetra_MultiVector>>(name);
    if (user.isType<decltype(given)>(name)) given = user.get<decltype(given)>(name);
    if (given.is_null()) continue;
    const auto copy =
        Teuchos::rcp(new MultiVector(copyMap(given->Map(), comm), given->NumVectors()));
    copyValues(*given, *copy);
    user.remove(name);
    user.set(name, copy);
  }
  return parameters;
}

}  // namespace
}  // namespace FromEpetra

struct EpetraPreconditioner::TpetraSide {
  /// Copies x to `in`, and makes `out` fit y.
  void take(const Epetra_Map& map, const Epetra_MultiVector& x, const Epetra_MultiVector& y) {
    if (!x.Map().SameAs(map) || !y.Map().SameAs(map) || x.NumVectors() != y.NumVectors())
      throw InputError(
          "the vectors must lie on the row map of the matrix, with equally many columns");
    if (in.is_null() || static_cast<int>(in->getNumVectors()) != x.NumVectors()) {
      in = Teuchos::rcp(new MultiVector(matrix->getRowMap(), x.NumVectors()));
      out = Teuchos::rcp(new MultiVector(matrix->getRowMap(), x.NumVectors()));
    }
    FromEpetra::copyValues(x, *in);
  }

  Teuchos::RCP<const CrsMatrix> matrix;
  Teuchos::RCP<Preconditioner> cycle;
  Teuchos::RCP<MultiVector> in;
  Teuchos::RCP<MultiVector> out;
};

EpetraPreconditioner::EpetraPreconditioner(const Epetra_CrsMatrix& matrix, const Elements& elements,
                                           const Teuchos::ParameterList& parameters)
    : map_(FromEpetra::checkedMapOf(matrix)), tpetra_(std::make_unique<TpetraSide>()) {
  const auto comm = FromEpetra::copyComm(matrix.Comm());
  tpetra_->matrix = FromEpetra::copyMatrix(matrix, FromEpetra::copyMap(map_, comm));
  tpetra_->cycle =
      createPreconditioner(tpetra_->matrix, elements, FromEpetra::copyUserData(parameters, comm));
}

EpetraPreconditioner::~EpetraPreconditioner() = default;

void EpetraPreconditioner::reuse(const Epetra_CrsMatrix& matrix, const Elements& elements) {
  if (!FromEpetra::checkedMapOf(matrix).SameAs(map_)) {
    throw InputError(
        "the matrix has other rows than the one that the preconditioner was made for; create a new "
        "one");
  }
  const auto copy = FromEpetra::copyMatrix(matrix, tpetra_->matrix->getRowMap());
  reusePreconditioner(copy, elements, *tpetra_->cycle);
  tpetra_->matrix = copy;
}

Report EpetraPreconditioner::report() const { return MueLuAMGe::report(*tpetra_->cycle); }

SolveResult EpetraPreconditioner::solve(const Epetra_MultiVector& b, Epetra_MultiVector& x,
                                        SolveLimits limits) const {
  tpetra_->take(map_, b, x);
  SolveResult result = MueLuAMGe::solve(*tpetra_->matrix, *tpetra_->cycle, *tpetra_->in,
                                        *tpetra_->out, {limits.tolerance, limits.maxIterations});
  FromEpetra::copyValues(*tpetra_->out, x);
  return result;
}

int EpetraPreconditioner::ApplyInverse(const Epetra_MultiVector& x, Epetra_MultiVector& y) const {
  tpetra_->take(map_, x, y);
  tpetra_->cycle->apply(*tpetra_->in, *tpetra_->out,
                        transposed_ ? Teuchos::TRANS : Teuchos::NO_TRANS, 1, 0);
  FromEpetra::copyValues(*tpetra_->out, y);
  return 0;
}

}  // namespace MueLuAMGe
