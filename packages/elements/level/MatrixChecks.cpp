#include "elements/level/MatrixChecks.hpp"

#include <cmath>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "elements/parallel/Halo.hpp"
#include "kernels/sparse/BlockProducts.hpp"

namespace MueLuAMGe {

const char* const kIndefiniteRemedy =
    "this method is for symmetric positive definite systems; try the method indefinite";

namespace {

std::string complaintAbout(GlobalIndex id, double diagonal, double offDiagonal) {
  const std::string unknown = "unknown " + std::to_string(id);
  if (!std::isfinite(diagonal + offDiagonal)) {
    return "the matrix has NaN or Inf in the row of " + unknown + "; check its assembly";
  }
  if (diagonal == 0 && offDiagonal == 0) {
    return unknown + " has a zero row, so no element holds it; remove it or fix it";
  }
  return unknown +
         (diagonal == 0 ? " has a zero diagonal entry, as in a saddle-point system"
                        : " has a negative diagonal entry") +
         ", so the matrix is indefinite; " + kIndefiniteRemedy;
}

}  // namespace

RowSummary summarizeRows(const SparseRows& matrix) {
  RowSummary summary{std::vector<double>(matrix.rows.size()),
                     std::vector<double>(matrix.rows.size())};
  for (int row = 0; row < matrix.rows.size(); ++row) {
    double diagonal = 0;
    double offDiagonal = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      if (matrix.columnIds[matrix.columns[k]] == matrix.rows.ids[row]) {
        diagonal += matrix.values[k];
      } else {
        offDiagonal += std::abs(matrix.values[k]);
      }
    }
    summary.diagonal[row] = diagonal;
    summary.offDiagonal[row] = offDiagonal;
  }
  return summary;
}

void requireUsableRows(const SparseRows& matrix, const RowSummary& summary, bool definite) {
  std::string complaint;
  for (int row = 0; row < matrix.rows.size() && complaint.empty(); ++row) {
    const double size = std::abs(summary.diagonal[row]) + summary.offDiagonal[row];
    if (std::isfinite(size) && (definite ? summary.diagonal[row] : size) > 0) continue;
    complaint =
        complaintAbout(matrix.rows.ids[row], summary.diagonal[row], summary.offDiagonal[row]);
  }
  matrix.rows.comm.throwIfAny(complaint);
}

// For random u and v, uᵀAv - vᵀAu is about the Frobenius norm of the scaled matrix's skew part.
void requireSymmetry(const BlockSystem& system) {
  constexpr double kSkewPerRow = 1e-6;  // allows for entries rounded to single precision
  const NodeSpace& nodes = system.nodes;
  const Halo halo(nodes);
  const auto randomVector = [&](std::uint64_t which) {
    Vector x = uninitialized<double>("probe", nodes.unknowns());
    fillWithNoise(x, nodes.ownedUnknowns(),
                  scramble(2 * static_cast<std::uint64_t>(nodes.comm().rank()) + which));
    halo.update(x);
    return x;
  };
  const Vector u = randomVector(0);
  const Vector v = randomVector(1);
  const std::vector<double> sums =
      nodes.comm().sum({skewForm(system.scaled, u, v), static_cast<double>(nodes.ownedUnknowns())});
  if (std::abs(sums[0]) > kSkewPerRow * std::sqrt(sums[1])) {
    throw InputError(
        "the matrix is not symmetric; this method is for symmetric systems; try the method "
        "muelu-sa with GMRES, or a direct solver");
  }
}

std::string compareWithElements(const RowMap& rows, const RowSummary& summary,
                                const std::vector<double>& elementDiagonal,
                                const std::vector<bool>& fixed) {
  constexpr double kRounding = 1e-5;
  constexpr double kFar = 10;
  enum Count { compared, differing, far };
  std::vector<double> counts(3, 0.0);
  for (int row = 0; row < rows.size(); ++row) {
    if (fixed[row]) continue;
    const double ratio = elementDiagonal[row] / summary.diagonal[row];
    counts[compared] += 1;
    counts[differing] += std::abs(ratio - 1) > kRounding ? 1 : 0;
    counts[far] += ratio > kFar || ratio < 1 / kFar ? 1 : 0;
  }
  counts = rows.comm.sum(counts);
  if (counts[differing] == 0) return {};
  const bool refuse = 2 * counts[far] > counts[compared];
  std::ostringstream text;
  text << "the elements do not sum to the matrix: their diagonals differ "
       << (refuse ? "more than tenfold " : "") << "in "
       << static_cast<GlobalIndex>(counts[refuse ? far : differing]) << " of "
       << static_cast<GlobalIndex>(counts[compared])
       << " rows; add each element once, on one rank, with its mass and boundary terms";
  if (refuse) throw InputError(text.str());
  return text.str();
}

}  // namespace MueLuAMGe
