#pragma once

// Small matrices, whole on every rank, against which the coarse spaces are checked.

#include <Teuchos_LAPACK.hpp>
#include <Teuchos_SerialDenseMatrix.hpp>

#include "../../../examples/papers/Settings.hpp"
#include "../Model.hpp"
#include "MueLuAMGe/Upscaling.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe::Testing {

using Whole = Teuchos::SerialDenseMatrix<int, double>;
using Papers::changed;
using Papers::Settings;

/// A preset with a coarsest level small enough for a small system to have several.
inline ParameterList preset(const std::string& name, const Settings& settings = {}) {
  return changed(changed(methodParameters(name), {"coarse: max size=20"}), settings);
}

inline ParameterList withVectors(ParameterList parameters, const RCP<MultiVector>& vectors) {
  parameters.sublist("user data").set("Nullspace", vectors);
  return parameters;
}

/// The values of a function of the row and the column.
inline RCP<MultiVector> tabulated(const LinearSystem& system, int columns,
                                  const std::function<double(GlobalIndex, int)>& value) {
  const RCP<const Map> map = system.matrix->getRowMap();
  auto vectors = Teuchos::rcp(new MultiVector(map, columns));
  for (const GlobalIndex row : rowMapOf(map).ids) {
    for (int k = 0; k < columns; ++k) vectors->replaceGlobalValue(row, k, value(row, k));
  }
  return vectors;
}

inline LinearSystem laplaceOnSquare(int cells, unsigned fixedFaces,
                                    MPI_Comm comm = MPI_COMM_WORLD) {
  return Model(Gallery::diffusion(Gallery::Box({cells, cells}, fixedFaces))).build(comm);
}

inline Whole whole(const CrsMatrix& matrix) {
  const SparseRows rows = rowsOf(matrix);
  Whole all(static_cast<int>(matrix.getGlobalNumRows()),
            static_cast<int>(matrix.getDomainMap()->getGlobalNumElements()));
  for (int i = 0; i < rows.rows.size(); ++i) {
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      all(rows.rows.ids[i], rows.columnIds[rows.columns[k]]) = rows.values[k];
  }
  MPI_Allreduce(MPI_IN_PLACE, all.values(), all.numRows() * all.numCols(), MPI_DOUBLE, MPI_SUM,
                rows.rows.comm.raw());
  return all;
}

/// aᵀ b
inline Whole dotted(const Whole& a, const Whole& b) {
  Whole product(a.numCols(), b.numCols());
  product.multiply(Teuchos::TRANS, Teuchos::NO_TRANS, 1, a, b, 0);
  return product;
}

inline Whole identity(int size) {
  Whole unit(size, size);
  for (int i = 0; i < size; ++i) unit(i, i) = 1;
  return unit;
}

/// The shortest solution of a consistent square system.
inline Whole solved(Whole a, Whole b) {
  const int n = a.numRows();
  std::vector<double> values(n);
  std::vector<double> work(100 * (n + b.numCols()));
  int rank = 0;
  int info = 0;
  Teuchos::LAPACK<int, double>().GELSS(n, n, b.numCols(), a.values(), n, b.values(), n,
                                       values.data(), 1e-11, &rank, work.data(),
                                       static_cast<int>(work.size()), &info);
  EXPECT_EQ(info, 0);
  return b;
}

/// The largest vᵀ a v / vᵀ b v.
inline double largestRatio(Whole a, Whole b) {
  const int n = a.numRows();
  std::vector<double> values(n);
  std::vector<double> work(100 * n);
  int info = 0;
  Teuchos::LAPACK<int, double>().SYGV(1, 'N', 'U', n, a.values(), n, b.values(), n, values.data(),
                                      work.data(), static_cast<int>(work.size()), &info);
  EXPECT_EQ(info, 0);
  return values.back();
}

/// The matrix of the form: the least ‖v - P c‖² over c, in the norm of w.
inline Whole distanceToRange(const Whole& p, Whole w) {
  const Whole pw = dotted(p, w);
  w -= dotted(pw, solved(dotted(p, dotted(w, p)), pw));
  return w;
}

inline Whole firstProlongator(const LinearSystem& system, const ParameterList& parameters) {
  const CoarseModel model(system.matrix, system.elements, 1, changed(parameters, {"max levels=2"}));
  return whole(*model.interpolation());
}

/// Dense references need no several ranks.
class OnOneRank : public testing::Test {
 protected:
  void SetUp() override {
    if (Communicator(MPI_COMM_WORLD).size() > 1) GTEST_SKIP();
  }
};

}  // namespace MueLuAMGe::Testing
