#include "solve/RowScales.hpp"

#include <cmath>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

void measureRows(const CrsMatrix& matrix, const Array<double>& weights,
                 const Array<double>& inverseOfFixed) {
  constexpr double kDominance = 1e3;
  const auto local = matrix.getLocalMatrixDevice();
  const auto rowIds = matrix.getRowMap()->getLocalMap();
  const auto columnIds = matrix.getColMap()->getLocalMap();
  Kokkos::parallel_for(
      "MueLuAMGe::measureRows", Range(0, local.numRows()), KOKKOS_LAMBDA(int row) {
        const auto first = local.graph.row_map(row);
        const auto last = local.graph.row_map(row + 1);
        double sum = 0;
        double largest = 0;
        for (auto k = first; k < last; ++k) {
          sum += std::fabs(local.values(k));
          largest = larger(largest, std::fabs(local.values(k)));
        }
        weights(row) = sum > 0 ? 1 / sum : 0;
        for (auto k = first; largest > kDominance * (sum - largest) && k < last; ++k) {
          if (std::fabs(local.values(k)) == largest &&
              columnIds.getGlobalElement(local.graph.entries(k)) == rowIds.getGlobalElement(row))
            inverseOfFixed(row) = 1 / local.values(k);
        }
      });
}

}  // namespace

RowScales::RowScales(const CrsMatrix& matrix)
    : matrix_(matrix), weights_(matrix.getRowMap()), inverseOfFixed_(matrix.getRowMap()) {
  const Map& rows = *matrix.getRowMap();
  if (!matrix.isFillComplete() || !rows.isSameAs(*matrix.getDomainMap()) ||
      !rows.isSameAs(*matrix.getRangeMap()))
    throw InputError("the matrix must be fill-complete, with one map for rows, domain and range");
  measureRows(matrix, writeColumn(weights_, 0).values, writeColumn(inverseOfFixed_, 0).values);
}

OneColumn RowScales::freeLoad(const OneColumn& b, const OneColumn& fixedValues) const {
  OneColumn load = residualOf(matrix_, b, fixedValues);
  dropRoundingErrors(load, b);
  return load;
}

OneColumn RowScales::scaledNoise(std::uint64_t seed) const {
  OneColumn x = noiseOn(matrix_.getRowMap(), seed);
  const auto values = x.getLocalViewDevice(Tpetra::Access::ReadWrite);
  const auto weights = weights_.getLocalViewDevice(Tpetra::Access::ReadOnly);
  const auto fixed = inverseOfFixed_.getLocalViewDevice(Tpetra::Access::ReadOnly);
  Kokkos::parallel_for(
      "MueLuAMGe::scaledNoise", Range(0, values.extent(0)), KOKKOS_LAMBDA(int row) {
        values(row, 0) *= fixed(row, 0) == 0 ? std::sqrt(weights(row, 0)) : 0;
      });
  return x;
}

bool RowScales::isSymmetric() const {
  const SparseRows rows = rowsOf(matrix_);
  return hasSymmetricValues(rows, summarizeRows(rows));
}

OneColumn absoluteProduct(const CrsMatrix& matrix, const OneColumn& x) {
  MultiVector room;
  const MultiVector& columns = onColumnMap(matrix, x, room);
  OneColumn product(matrix.getRowMap());
  const auto local = matrix.getLocalMatrixDevice();
  const auto in = columns.getLocalViewDevice(Tpetra::Access::ReadOnly);
  const auto out = product.getLocalViewDevice(Tpetra::Access::ReadWrite);
  Kokkos::parallel_for(
      "MueLuAMGe::absoluteProduct", Range(0, local.numRows()), KOKKOS_LAMBDA(int row) {
        double sum = 0;
        for (auto k = local.graph.row_map(row); k < local.graph.row_map(row + 1); ++k)
          sum += std::fabs(local.values(k) * in(local.graph.entries(k), 0));
        out(row, 0) = sum;
      });
  return product;
}

void dropRoundingErrors(OneColumn& residual, const OneColumn& sizes) {
  constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();
  const auto values = residual.getLocalViewDevice(Tpetra::Access::ReadWrite);
  const auto bounds = sizes.getLocalViewDevice(Tpetra::Access::ReadOnly);
  Kokkos::parallel_for(
      "MueLuAMGe::dropRoundingErrors", Range(0, values.extent(0)), KOKKOS_LAMBDA(int row) {
        if (std::fabs(values(row, 0)) <= kRounding * std::fabs(bounds(row, 0))) values(row, 0) = 0;
      });
}

}  // namespace MueLuAMGe
