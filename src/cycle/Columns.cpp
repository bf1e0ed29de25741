#include "cycle/Columns.hpp"

#include <cmath>

#include "kernels/sparse/Vectors.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

void FunctionOperator::apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp /*mode*/,
                             Scalar alpha, Scalar beta) const {
  if (alpha == 1 && beta == 0 && &x != &y) {
    function_(x, y);
    return;
  }
  MultiVector image(map_, x.getNumVectors());
  function_(x, image);
  y.update(alpha, image, beta);
}

OneColumn columnOf(const Teuchos::RCP<const Map>& map, const std::vector<double>& entries) {
  OneColumn column(map, false);
  Kokkos::deep_copy(writeColumn(column, 0).values,
                    HostArray<const double>(entries.data(), entries.size()));
  return column;
}

OneColumn diagonalOf(const CrsMatrix& matrix) {
  OneColumn diagonal(matrix.getRowMap(), false);
  copyDiagonal(matrix, writeColumn(diagonal, 0).values);
  return diagonal;
}

std::vector<double> normsOf(const MultiVector& x) {
  std::vector<double> norms = dotsOf(x, x);
  for (double& norm : norms) norm = std::sqrt(norm);
  return norms;
}

std::vector<double> dotsOf(const MultiVector& x, const MultiVector& y) {
  std::vector<double> dots(x.getNumVectors());
  for (std::size_t k = 0; k < dots.size(); ++k)
    dots[k] =
        dot(readColumn(x, k).values, readColumn(y, k).values, static_cast<int>(x.getLocalLength()));
  return communicatorOf(*x.getMap()).sum(std::move(dots));
}

OneColumn timesWeights(const MultiVector& weights, const MultiVector& x) {
  OneColumn product(x.getMap());
  product.elementWiseMultiply(1, *weights.getVector(0), x, 0);
  return product;
}

OneColumn applied(const Operator& op, const MultiVector& x, Teuchos::ETransp mode) {
  OneColumn y(mode == Teuchos::NO_TRANS ? op.getRangeMap() : op.getDomainMap());
  op.apply(x, y, mode);
  return y;
}

OneColumn residualOf(const Operator& matrix, const OneColumn& b, const OneColumn& x) {
  OneColumn residual(b, Teuchos::Copy);
  matrix.apply(x, residual, Teuchos::NO_TRANS, -1, 1);
  return residual;
}

OneColumn noiseOn(const Teuchos::RCP<const Map>& map, std::uint64_t seed) {
  OneColumn vector(map);
  const auto view = vector.getLocalViewHost(Tpetra::Access::ReadWrite);
  for (int row = 0; row < static_cast<int>(view.extent(0)); ++row)
    view(row, 0) = noise(scramble(seed) + map->getGlobalElement(row));
  return vector;
}

}  // namespace MueLuAMGe
