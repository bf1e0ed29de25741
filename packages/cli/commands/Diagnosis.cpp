#include "cli/commands/Diagnosis.hpp"

#include <cmath>

#include "cycle/Columns.hpp"
#include "gallery/Random.hpp"

namespace MueLuAMGe::Cli {

double convergenceFactor(const CrsMatrix& matrix, const Operator& preconditioner) {
  constexpr int kMeasuredCycles = 20;
  const Teuchos::RCP<const Map> map = matrix.getRowMap();
  OneColumn scale = diagonalOf(matrix);
  OneColumn error(map);
  {
    const auto factors = scale.getLocalViewHost(Tpetra::Access::ReadWrite);
    const auto start = error.getLocalViewHost(Tpetra::Access::ReadWrite);
    for (int row = 0; row < static_cast<int>(factors.extent(0)); ++row) {
      factors(row, 0) = factors(row, 0) == 0 ? 1 : 1 / std::sqrt(std::abs(factors(row, 0)));
      start(row, 0) =
          factors(row, 0) * (Gallery::Random(0)[map->getGlobalElement(row)].uniform() - 0.5);
    }
  }
  OneColumn residual = applied(matrix, error);
  double norm = timesWeights(scale, residual).norm2();
  for (int cycle = 0; cycle < kMeasuredCycles && norm > 0; ++cycle) {
    // Scaled to a residual of norm 1, so that the next norm is the ratio and nothing underflows.
    error.update(-1 / norm, applied(preconditioner, residual), 1 / norm);
    matrix.apply(error, residual);
    norm = timesWeights(scale, residual).norm2();
  }
  return norm;
}

}  // namespace MueLuAMGe::Cli
