// The adapter against the Tpetra operator that it wraps.

#include <AztecOO.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

#include "Model.hpp"
#include "MueLuAMGe/Epetra.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// With `Id` int or long long, as Epetra has maps of either.
template <class Id>
RCP<Epetra_CrsMatrix> toEpetra(const CrsMatrix& matrix, double factor = 1) {
  const SparseRows rows = rowsOf(matrix);
  const std::vector<Id> ids(rows.rows.ids.begin(), rows.rows.ids.end());
  const Epetra_Map map(Id{-1}, rows.rows.size(), ids.data(), Id{0}, Epetra_MpiComm(MPI_COMM_WORLD));
  auto copy = Teuchos::rcp(new Epetra_CrsMatrix(Copy, map, 0));
  for (int row = 0; row < rows.rows.size(); ++row) {
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
      const auto column = static_cast<Id>(rows.columnIds[rows.columns[k]]);
      const double value = factor * rows.values[k];
      copy->InsertGlobalValues(ids[row], 1, &value, &column);
    }
  }
  copy->FillComplete();
  return copy;
}

RCP<Epetra_MultiVector> toEpetra(const MultiVector& vectors, const Epetra_BlockMap& map) {
  auto copy = Teuchos::rcp(new Epetra_MultiVector(map, static_cast<int>(vectors.getNumVectors())));
  for (int j = 0; j < copy->NumVectors(); ++j)
    std::copy_n(vectors.getData(j).get(), copy->MyLength(), (*copy)[j]);
  return copy;
}

/// The largest over the columns.
double distance(Epetra_MultiVector x, const MultiVector& y) {
  std::vector<double> sizes(x.NumVectors());
  std::vector<double> errors(x.NumVectors());
  x.Norm2(sizes.data());
  x.Update(-1, *toEpetra(y, x.Map()), 1);
  x.Norm2(errors.data());
  double largest = 0;
  for (std::size_t j = 0; j < sizes.size(); ++j) largest = std::max(errors[j] / sizes[j], largest);
  return largest;
}

TEST(EpetraAdapter, AppliesTheSameCycleInPlaceWithEitherKindOfIds) {
  Model model(square());
  for (const bool wide : {false, true}) {
    if (wide) model.globalId = [](GlobalIndex i) { return 5'000'000'000 + 3 * i; };
    const LinearSystem system = model.build();
    const auto matrix = wide ? toEpetra<long long>(*system.matrix) : toEpetra<int>(*system.matrix);
    const EpetraPreconditioner adapter(*matrix, system.elements, spectral());
    const Solve tpetra(system);
    MultiVector loads(system.rhs->getMap(), 2);
    for (const int j : {0, 1}) loads.getVectorNonConst(j)->assign(randomVector(loads.getMap(), j));
    const auto x = toEpetra(loads, matrix->RowMap());
    EXPECT_EQ(adapter.ApplyInverse(*x, *x), 0);
    EXPECT_LT(distance(*x, times(*tpetra.preconditioner, loads)), 1e-5);
    EXPECT_EQ(adapter.report().levels.size(), tpetra.rows().size());
  }
}

TEST(EpetraAdapter, ServesAztecAndSolvesAfterReuse) {
  const LinearSystem system = Model(beam()).build();
  const auto matrix = toEpetra<int>(*system.matrix);
  EpetraPreconditioner adapter(*matrix, system.elements, spectral());
  const auto b = toEpetra(*system.rhs, matrix->RowMap());
  Epetra_Vector x(matrix->RowMap());
  AztecOO aztec(matrix.get(), &x, b.get());
  aztec.SetAztecOption(AZ_solver, AZ_cg);
  aztec.SetAztecOption(AZ_output, AZ_none);
  aztec.SetPrecOperator(&adapter);
  EXPECT_EQ(aztec.Iterate(100, 1e-8), 0);
  EXPECT_NEAR(aztec.NumIters(), Solve(system).iterations, 1);

  adapter.reuse(*toEpetra<int>(*system.matrix, 2), system.elements);
  Epetra_Vector half(matrix->RowMap());
  EXPECT_TRUE(adapter.solve(*b, half).converged);
  half.Scale(2);
  matrix->Apply(half, x);
  EXPECT_LT(distance(x, *system.rhs), 1e-7);
}

TEST(EpetraAdapter, PassesTheNullSpaceOn) {
  const LinearSystem system = beamWithRigidBodyModes();
  const auto matrix = toEpetra<int>(*system.matrix);
  ParameterList list = methodParameters("muelu-sa");
  setOption(list, "coarse: max size", "60");
  list.sublist("user data").set("number of equations", 3);
  const auto coarseRows = [&] {
    return EpetraPreconditioner(*matrix, list).report().levels.at(1).rows;
  };
  const std::int64_t ofTranslations = coarseRows();
  list.sublist("user data").set("Nullspace", toEpetra(*system.nullspace, matrix->RowMap()));
  EXPECT_EQ(coarseRows(), 2 * ofTranslations);
}

TEST(EpetraAdapter, RefusesAnOpenMatrixAndForeignVectors) {
  const Epetra_Map other(7, 0, Epetra_MpiComm(MPI_COMM_WORLD));
  const Epetra_CrsMatrix open(Copy, other, 1);
  EXPECT_THROW(EpetraPreconditioner{open}, InputError);
  EpetraPreconditioner adapter(*toEpetra<int>(*Model(square()).build().matrix));
  Epetra_Vector x(other);
  EXPECT_THROW(adapter.ApplyInverse(x, x), InputError);
  EXPECT_THROW(adapter.reuse(*toEpetra<int>(*Model(beam()).build().matrix)), InputError);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
