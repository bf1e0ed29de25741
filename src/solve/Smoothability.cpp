#include "solve/Smoothability.hpp"

#include <algorithm>
#include <cmath>

#include "elements/level/MatrixChecks.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {

// GMRES with the diagonal leaves of noise what lies near zero in the spectrum.
bool resistsSmoothing(const CrsMatrix& matrix) {
  constexpr int kSteps = 12;
  constexpr double kMuch = 0.19;  // Poisson's equation leaves 0.08, and waves at kh = 2 leave 0.26
  constexpr double kLeastDiagonal = 0.01;
  const RowSummary summary = summarizeRows(rowsOf(matrix));
  std::vector<double> left;
  std::vector<double> right;
  for (std::size_t row = 0; row < summary.diagonal.size(); ++row) {
    const double size =
        std::max(std::abs(summary.diagonal[row]), kLeastDiagonal * summary.offDiagonal[row]);
    right.push_back(1 / std::sqrt(size));
    left.push_back(std::copysign(right.back(), summary.diagonal[row]));
  }
  const Teuchos::RCP<const Map> map = matrix.getRowMap();
  const auto isSound = [](double factor) { return std::isnormal(factor); };
  if (communicatorOf(*map).any(!std::all_of(right.begin(), right.end(), isSound))) return false;
  const FunctionOperator scaled(
      map, [&, factors = columnOf(map, left)](const MultiVector& x, MultiVector& y) {
        y.elementWiseMultiply(1, factors, applied(matrix, x), 0);
      });
  const FunctionOperator diagonal(
      map, [factors = columnOf(map, right)](const MultiVector& x, MultiVector& y) {
        y.elementWiseMultiply(1, factors, x, 0);
      });
  OneColumn x(map);
  const Pass gmres = belosPass(KrylovMethod::gmres, scaled, diagonal);
  return gmres(noiseOn(map, 0), x, {{kMuch, kSteps}}).history.back() > kMuch;
}

}  // namespace MueLuAMGe
