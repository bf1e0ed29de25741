#include "cycle/Columns.hpp"

#include "kernels/Device.hpp"

namespace MueLuAMGe {

double normOf(const MultiVector& x) { return x.getVector(0)->norm2(); }

double dotOf(const MultiVector& x, const MultiVector& y) {
  return x.getVector(0)->dot(*y.getVector(0));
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
