#include "cli/Diagnosis.hpp"

#include <cmath>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/KCycle.hpp"
#include "cli/Krylov.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "gallery/Random.hpp"

namespace MueLuAMGe::Cli {
namespace {

/// Loose enough for a matrix that was printed with six digits.
constexpr double kMatrixAsymmetry = 1e-5;
constexpr double kNullEnergy = 20 * std::numeric_limits<double>::epsilon();
constexpr StoppingRule kNullVectorSearch{1e-10, 100};
constexpr int kMeasuredCycles = 20;

/// The same on any number of ranks.
Vector randomVector(const Teuchos::RCP<const Map>& map, std::uint64_t seed) {
  Vector vector(map);
  const auto view = vector.getLocalViewHost(Tpetra::Access::ReadWrite);
  for (LocalOrdinal row = 0; row < static_cast<LocalOrdinal>(view.extent(0)); ++row) {
    view(row, 0) = Gallery::Random(seed)[map->getGlobalElement(row)].uniform() - 0.5;
  }
  return vector;
}

Vector applied(const Operator& op, const Vector& x) {
  Vector y(op.getRangeMap());
  op.apply(x, y);
  return y;
}

Vector normalized(const Vector& x) {
  Vector y(x, Teuchos::Copy);
  divideByUnit(y);
  return y;
}

/// |D|^(-1/2) x for the diagonal D, where a zero counts as one.
class DiagonalScaling {
 public:
  explicit DiagonalScaling(const CrsMatrix& matrix) : factors_(matrix.getRowMap()) {
    matrix.getLocalDiagCopy(factors_);
    const auto view = factors_.getLocalViewHost(Tpetra::Access::ReadWrite);
    for (std::size_t row = 0; row < view.extent(0); ++row) {
      view(row, 0) = view(row, 0) == 0 ? 1 : 1 / std::sqrt(std::abs(view(row, 0)));
    }
  }
  Vector operator()(const Vector& x) const {
    Vector scaled(x.getMap());
    scaled.elementWiseMultiply(1, factors_, x, 0);
    return scaled;
  }

 private:
  Vector factors_;
};

/// The share of b along z if z is a null vector, which no solution can balance; else 0.
double unbalancedShare(const CrsMatrix& matrix, const Vector& b, const Vector& z) {
  Vector magnitudes(z.getMap());
  magnitudes.abs(z);
  const double roundingScale = magnitudes.dot(absoluteProduct(matrix, z));
  const bool isNull = std::abs(z.dot(applied(matrix, z))) < kNullEnergy * roundingScale;
  return isNull ? std::abs(z.dot(b)) / (z.norm2() * b.norm2()) : 0;
}

// The iterate itself often blows up along a null vector. Otherwise: for w = M b, the system
// A y = A w is consistent, and w - y is a null vector that is orthogonal to b only if all are.
double inconsistency(const CrsMatrix& matrix, const Operator& preconditioner, const Vector& load,
                     const Vector& iterate, const Options& options) {
  const Vector b = normalized(load);
  const Vector x = normalized(iterate);
  Vector w = applied(preconditioner, b);
  const double share = std::max(unbalancedShare(matrix, b, x), unbalancedShare(matrix, b, w));
  if (share > options.stop.tolerance) return share;
  const int iterations = std::min(options.stop.maxIterations, kNullVectorSearch.maxIterations);
  const Vector image = applied(matrix, w);
  if (iterations == 0 || !(image.norm2() > 0)) return 0;
  Vector y(b.getMap());
  krylovPass(isKCycle(preconditioner) ? Krylov::kFcg : Krylov::kCg, matrix, preconditioner)(
      image, y, {kNullVectorSearch.tolerance, iterations});
  w.update(-1, y, 1);
  return unbalancedShare(matrix, b, w);
}

}  // namespace

void requireSymmetryFor(Krylov krylov, const CrsMatrix& matrix) {
  if (krylov != Krylov::kCg && krylov != Krylov::kFcg && krylov != Krylov::kMinres) return;
  const DiagonalScaling scaled(matrix);
  const Vector u = scaled(randomVector(matrix.getRowMap(), 1));
  const Vector v = scaled(randomVector(matrix.getRowMap(), 2));
  const Vector imageOfU = applied(matrix, u);
  const double defect = std::abs(v.dot(imageOfU) - u.dot(applied(matrix, v)));
  if (defect > kMatrixAsymmetry * scaled(imageOfU).norm2()) {
    throw InputError(
        "the matrix is not symmetric; try amge solve with --method muelu-sa --krylov gmres");
  }
}

std::string explainFailure(const CrsMatrix& matrix, const Operator& preconditioner, const Vector& b,
                           const Vector& x, const Convergence& convergence,
                           const Options& options) {
  const double share = inconsistency(matrix, preconditioner, b, x, options);
  if (share > options.stop.tolerance) {
    return "the matrix is singular and the load is inconsistent: a share of " + brief(share) +
           " of it lies along a null vector, so there is no solution; fix some unknowns of each "
           "body, or balance the load";
  }
  const std::string broke = krylovName(options.krylov) + " broke down: ";
  switch (convergence.breakdown) {
    case Breakdown::kIndefiniteMatrix:
      throw InputError(
          broke +
          "the matrix is not positive definite; try --method indefinite, or --krylov gmres");
    case Breakdown::kIndefinitePreconditioner:
      throw InputError(
          broke +
          "the preconditioner is not positive definite, so either the matrix is "
          "indefinite or the smoother diverges; try --method indefinite, or --krylov gmres");
    case Breakdown::kNotANumber:
      return "the iteration produced NaN; the matrix may be singular or indefinite, or have zeros "
             "on its diagonal; try --method indefinite";
    case Breakdown::kNone:
      break;
  }
  const std::string state = "the residual is " + brief(convergence.residual) + " after " +
                            std::to_string(convergence.iterations) + " iterations";
  if (isKCycle(preconditioner) && options.krylov != Krylov::kFcg &&
      options.krylov != Krylov::kGmres && options.krylov != Krylov::kNone)
    return state + "; a K-cycle is not linear, so try --krylov fcg or gmres";
  if (convergence.iterations >= options.stop.maxIterations) {
    return state + "; raise --max-iterations, or try another method";
  }
  return state + (convergence.residual < 1 ? ", and more do not lower it; raise --tol"
                                           : " and grows; try --krylov gmres, or another method");
}

double convergenceFactor(const CrsMatrix& matrix, const Operator& preconditioner) {
  const DiagonalScaling scaled(matrix);
  Vector error = scaled(randomVector(matrix.getRowMap(), 0));
  Vector residual = applied(matrix, error);
  double norm = scaled(residual).norm2();
  for (int cycle = 0; cycle < kMeasuredCycles && norm > 0; ++cycle) {
    // Scaled to a residual of norm 1, so that the next norm is the ratio and nothing underflows.
    error.update(-1 / norm, applied(preconditioner, residual), 1 / norm);
    matrix.apply(error, residual);
    norm = scaled(residual).norm2();
  }
  return norm;
}

}  // namespace MueLuAMGe::Cli
