#include "direct/DenseSolver.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <numeric>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "kernels/dense/Triangular.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Below this our own kernel is as fast; amge_kernel_benchmark compares the two.
constexpr int kFewestRowsForLapack = 500;

/// Fills in the entries of the other ranks; each has `width` of them to a row.
void shareRows(const Communicator& comm, const std::vector<int>& counts, int width, double* all) {
  if (comm.size() == 1) return;
  MPI_Datatype row = MPI_DATATYPE_NULL;  // the entries may outnumber an int
  MPI_Type_contiguous(width, MPI_DOUBLE, &row);
  MPI_Type_commit(&row);
  MPI_Allgatherv(MPI_IN_PLACE, 0, row, all, counts.data(), startsOf(counts).data(), row,
                 comm.raw());
  MPI_Type_free(&row);
}

/// Replaces a matrix by the inverse of its Cholesky factor, as factorDiagonal() would but faster.
/// Fails, and spoils the matrix, where that would find a null vector or a negative pivot.
bool invertFactorByLapack(double* matrix, const std::vector<double>& magnitudes) {
  const auto size = static_cast<int>(magnitudes.size());
  const Teuchos::LAPACK<int, double> lapack;
  int info = 0;
  lapack.POTRF('L', size, matrix, size, &info);
  if (info == 0) lapack.TRTRI('L', 'N', size, matrix, size, &info);
  if (info != 0) return false;
  std::vector<double> scaled(size, 0.0);
  for (int j = 0; j < size; ++j) {
    double* column = matrix + Offset{j} * size;
    std::fill_n(column, j, 0.0);
    for (int i = j; i < size; ++i) scaled[i] += column[i] * column[i] * magnitudes[j];
  }
  return std::all_of(scaled.begin(), scaled.end(), [](double s) { return s * kNullEnergy < 1; });
}

/// The least power of ten that makes the matrix definite as a share of the magnitudes, or one above
/// kRoundingOfData. A pivot cannot tell, since its error grows with the extent of its vector.
double neededShift(const std::vector<double>& matrix, const std::vector<double>& magnitudes) {
  const auto size = static_cast<int>(magnitudes.size());
  double shift = kNullEnergy;
  for (int info = 1; info != 0 && shift < 2 * kRoundingOfData;) {
    shift *= 10;
    std::vector<double> shifted = matrix;
    for (int i = 0; i < size; ++i) shifted[Offset{i} * (size + 1)] += shift * magnitudes[i];
    Teuchos::LAPACK<int, double>().POTRF('L', size, shifted.data(), size, &info);
  }
  return shift;
}

Vector invertedFactor(const BlockSystem& system, const std::vector<int>& counts, double shift,
                      int& nullPivots) {
  const NodeSpace& nodes = system.nodes;
  const std::vector<int> starts = startsOf(counts);
  const int size = starts.back();
  const int first = starts[nodes.comm().rank()];
  std::vector<GlobalIndex> place(nodes.ownedUnknowns());
  std::iota(place.begin(), place.end(), first);
  place = withGhosts(nodes, std::move(place));

  // The magnitudes of scaled unknowns overstate the rounding in their combinations, so much that
  // beside stiff ties sound pivots would pass for null.
  BlockMatrix unscaled = system.scaled;
  unscaled.values = copyOf(unscaled.values);
  scaleBothSides(unscaled, withGhostBlocks(system.diagonal.factor, nodes));
  const CompressedRows rows = toCompressedRows(unscaled);
  const auto rowStarts = onHost(rows.starts);
  const auto columns = onHost(rows.columns);
  const auto values = onHost(rows.values);
  const auto ownMagnitudes = onHost(system.magnitudes);
  BlockMatrix whole = makeBlockDiagonal({0, size});
  const auto dense = hostMirror(whole.values);
  Kokkos::deep_copy(dense, 0.0);
  std::vector<double> magnitudes(size);
  for (int i = 0; i < nodes.ownedUnknowns(); ++i) {
    magnitudes[first + i] = ownMagnitudes[i];
    for (std::size_t k = rowStarts[i]; k < rowStarts[i + 1]; ++k) {
      dense[place[i] * size + place[columns[k]]] = values[k];
    }
    dense[place[i] * (size + 1)] += shift * ownMagnitudes[i];
  }
  shareRows(nodes.comm(), counts, size, dense.data());
  shareRows(nodes.comm(), counts, 1, magnitudes.data());
  Kokkos::deep_copy(whole.values, dense);
  if (size >= kFewestRowsForLapack) {
    Vector inverse = copyOf(whole.values);
    const auto host = hostMirror(inverse);
    Kokkos::deep_copy(host, inverse);
    const bool failed = nodes.comm().any(!invertFactorByLapack(host.data(), magnitudes));
    Kokkos::deep_copy(inverse, host);
    if (!failed) return inverse;
  }

  DiagonalFactors factors = factorDiagonal(whole, borrow(magnitudes));
  const double noise = nodes.comm().max(
      factors.nullDirections > 0 ? neededShift(download(whole.values), magnitudes) : 0);
  if (noise > 2 * kRoundingOfData && nodes.comm().any(factors.indefiniteNode >= 0))
    throw IndefiniteMatrix(std::string("the matrix is indefinite; ") + kIndefiniteRemedy);
  if (noise > 20 * kNullEnergy) {
    // The data are rounded, and some of a body's free motions have come out positive by as much.
    for (double& magnitude : magnitudes)
      magnitude *= std::min(kSpreadOfNoise * noise, kRoundingOfData) / kNullEnergy;
    factors = factorDiagonal(whole, borrow(magnitudes));
  }
  nullPivots = factors.nullDirections;
  return factors.inverse.values;
}

}  // namespace

DenseSolver::DenseSolver(const BlockSystem& system, double shift)
    : comm_(system.nodes.comm()),
      rowOf_(upload("row of unknown", system.numbering.rowOfUnknown)),
      counts_(comm_.gatherAll(system.nodes.ownedUnknowns())),
      starts_(startsOf(counts_)),
      inverse_(invertedFactor(system, counts_, shift, nullPivots_)),
      all_(starts_.back()),
      halfway_(zeros<double>("coarsest vector", starts_.back())) {}

void DenseSolver::solve(const ConstVector& b, double keep, const Vector& x) const {
  const Vector own = slice(all_.device(), starts_[comm_.rank()], starts_[comm_.rank() + 1]);
  gather(b, rowOf_, own);
  if (comm_.size() > 1) {
    shareRows(comm_, counts_, 1, all_.toSend());
    all_.arrived();
  }
  multiplyLower(inverse_, all_.device(), halfway_);
  multiplyLowerTransposed(inverse_, halfway_, starts_[comm_.rank()], own);
  scatter(own, rowOf_, keep, x);
}

}  // namespace MueLuAMGe
