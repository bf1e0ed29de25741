#include "solve/Smoothability.hpp"

#include <algorithm>
#include <cmath>

#include "elements/level/MatrixChecks.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/WatchedKrylov.hpp"

namespace MueLuAMGe {
namespace {

/// A diagonal matrix, times another if there is one.
class ScaledRows : public Operator {
 public:
  ScaledRows(const Teuchos::RCP<const Map>& map, const std::vector<double>& factors,
             const Operator* matrix)
      : factors_(map), matrix_(matrix) {
    Kokkos::deep_copy(writeColumn(factors_, 0).values, borrow(factors));
  }

  Teuchos::RCP<const Map> getDomainMap() const override { return factors_.getMap(); }
  Teuchos::RCP<const Map> getRangeMap() const override { return factors_.getMap(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp /*mode*/, Scalar alpha,
             Scalar beta) const override {
    y.elementWiseMultiply(alpha, factors_,
                          matrix_ != nullptr ? MultiVector(applied(*matrix_, x)) : x, beta);
  }

 private:
  OneColumn factors_;
  const Operator* matrix_;
};

}  // namespace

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
  OneColumn x(map);
  double rest = 1;
  runGmres(ScaledRows(map, left, &matrix), ScaledRows(map, right, nullptr), noiseOn(map, 0), x,
           kSteps, [&](double residual) {
             rest = residual;
             return residual > kMuch;
           });
  return rest > kMuch;
}

}  // namespace MueLuAMGe
