#include "cycle/NullHint.hpp"

#include <Teuchos_LAPACK.hpp>

#include "cycle/WideMatrix.hpp"

namespace MueLuAMGe {

bool spansVectorWithoutEnergy(const CrsMatrix& matrix, const MultiVector& vectors) {
  constexpr double kNoEnergy = 1e-12;
  const auto count = static_cast<int>(vectors.getNumVectors());
  const OneColumn diagonal = diagonalOf(matrix);
  MultiVector forces(vectors.getMap(), count, false);
  WideMatrix(matrix).apply(vectors, forces, Teuchos::NO_TRANS, 1, 0);
  std::vector<double> energies;
  std::vector<double> sizes;
  for (int j = 0; j < count; ++j) {
    const OneColumn weighted = timesWeights(diagonal, *vectors.getVector(j));
    for (int i = 0; i < count; ++i) {
      energies.push_back(i <= j ? forces.getVector(j)->dot(*vectors.getVector(i)) : 0);
      sizes.push_back(i <= j ? weighted.dot(*vectors.getVector(i)) : 0);
    }
  }
  std::vector<double> values(count);
  std::vector<double> work(3 * values.size());
  int info = 0;
  Teuchos::LAPACK<int, double>().SYGV(1, 'N', 'U', count, energies.data(), count, sizes.data(),
                                      count, values.data(), work.data(), 3 * count, &info);
  return info != 0 || values[0] < kNoEnergy;
}

}  // namespace MueLuAMGe
