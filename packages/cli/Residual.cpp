#include "cli/Residual.hpp"

#include <cmath>
#include <limits>

#include "elements/parallel/TpetraBridge.hpp"

namespace MueLuAMGe::Cli {
namespace {

constexpr double kFloorMultiple = 2;
constexpr double kLargestFloorOverTolerance = 100;
/// A further pass has helped if it leaves at most this share of the residual.
constexpr double kUsefulReduction = 0.9;

Vector residualOf(const CrsMatrix& matrix, const Vector& b, const Vector& x) {
  Vector residual(b, Teuchos::Copy);
  matrix.apply(x, residual, Teuchos::NO_TRANS, -1, 1);
  return residual;
}

bool isAtRoundingFloor(const CrsMatrix& matrix, const Vector& x, double residualNorm) {
  return residualNorm <= kFloorMultiple * std::numeric_limits<double>::epsilon() *
                             absoluteProduct(matrix, x).norm2();
}

Convergence runPasses(const CrsMatrix& matrix, const Vector& b, Vector& x, const Pass& pass,
                      const StoppingRule& stop) {
  x.putScalar(0);
  const double loadNorm = b.norm2();
  if (loadNorm == 0) return {true, 0, 0};

  Convergence result;
  result.history = {1};
  Vector residual(b);
  for (bool first = true; result.iterations < stop.maxIterations; first = false) {
    // Later passes aim lower, to leave room for the rounding that made them necessary.
    const double aim = first ? stop.tolerance : 0.5 * stop.tolerance / result.residual;
    Vector next(x.getMap());
    const PassResult done = pass(residual, next, {aim, stop.maxIterations - result.iterations});
    result.iterations += done.iterations;
    result.breakdown = done.breakdown;
    for (const double share : done.history) result.history.push_back(share * result.residual);
    next.update(1, x, 1);
    residual = residualOf(matrix, b, next);
    const double reached = residual.norm2() / loadNorm;
    const bool helped = reached < kUsefulReduction * result.residual;
    if (!first && !(reached < result.residual)) break;

    x.assign(next);
    result.residual = reached;
    result.atRoundingFloor = reached > stop.tolerance &&
                             reached <= kLargestFloorOverTolerance * stop.tolerance &&
                             isAtRoundingFloor(matrix, x, reached * loadNorm);
    result.converged = reached <= stop.tolerance || result.atRoundingFloor;
    if (result.converged || !helped || done.breakdown != Breakdown::kNone) break;
  }
  return result;
}

}  // namespace

Vector absoluteProduct(const CrsMatrix& matrix, const Vector& x) {
  Vector columns(x);
  if (const auto importer = matrix.getGraph()->getImporter(); !importer.is_null()) {
    columns = Vector(matrix.getColMap());
    columns.doImport(x, *importer, Tpetra::INSERT);
  }
  Vector product(matrix.getRowMap());
  const auto local = matrix.getLocalMatrixDevice();
  const auto in = columns.getLocalViewDevice(Tpetra::Access::ReadOnly);
  const auto out = product.getLocalViewDevice(Tpetra::Access::ReadWrite);
  Kokkos::parallel_for(
      "MueLuAMGe::absoluteProduct",
      Kokkos::RangePolicy<CrsMatrix::execution_space>(0, local.numRows()), KOKKOS_LAMBDA(int row) {
        double sum = 0;
        for (auto k = local.graph.row_map(row); k < local.graph.row_map(row + 1); ++k) {
          sum += std::fabs(local.values(k) * in(local.graph.entries(k), 0));
        }
        out(row, 0) = sum;
      });
  return product;
}

Convergence solveToTolerance(const CrsMatrix& matrix, const Vector& b, Vector& x, const Pass& pass,
                             const StoppingRule& stop) {
  Vector load(b, Teuchos::Copy);
  const double unit = divideByUnit(load);
  Convergence result = runPasses(matrix, load, x, pass, stop);
  restoreUnit(x, unit);
  return result;
}

}  // namespace MueLuAMGe::Cli
