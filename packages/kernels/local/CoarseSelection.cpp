#include "kernels/dense/LocalAlgebra.hpp"
#include "kernels/local/EnergyMinimization.hpp"

namespace MueLuAMGe {
namespace {

/// A coarse unknown of another set serves if it is at least this share as good as the best new
/// one. That bounds the weights of the interpolation.
constexpr double kBorrowedShare = 0.25;

/// The longest of some rows, or -1 if there are none.
KOKKOS_INLINE_FUNCTION int longest(const double* lengths, int first, int last) {
  int best = first < last ? first : -1;
  for (int i = first; i < last; ++i) best = lengths[i] > lengths[best] ? i : best;
  return best;
}

}  // namespace

void chooseCoarseUnknowns(const Candidates& sets, const VectorTable& vectors, const Vector& marks) {
  const GraphView unknowns(sets.unknowns);
  const Array<const int> borrowed = borrow(sets.borrowed);
  const double tolerance = sets.tolerance;
  const int m = vectors.count;
  const auto choose = KOKKOS_LAMBDA(LocalAlgebra algebra, int set) {
    const int size = unknowns.length(set);
    const Small rest = algebra.zeros(size, m);
    const Small direction = algebra.zeros(1, m);
    double* lengths = algebra.take(size);
    algebra.forEach(size, [&](int i) {
      for (int v = 0; v < m; ++v) rest[i][v] = vectors[v][unknowns[set][i]];
    });
    for (int step = 0, chosen = 0; step < m; ++step) {
      algebra.forEach(size, [&](int i) { lengths[i] = std::sqrt(dotOfRows(rest[i], rest[i], m)); });
      const int own = longest(lengths, borrowed(set), size);
      if (!(lengths[own] > tolerance)) return;
      const int other = longest(lengths, 0, borrowed(set));
      const int row = other >= 0 && lengths[other] >= kBorrowedShare * lengths[own] ? other : own;
      chosen += row == own ? 1 : 0;
      algebra.combine(1 / lengths[row], rest.part(row, 0, 1, m), 0, direction);
      algebra.forEach(size, [&](int i) {
        const double along = dotOfRows(rest[i], direction[0], m);
        for (int v = 0; v < m; ++v) rest[i][v] -= along * direction[0][v];
        if (i == row && row == own) marks(unknowns[set][i]) = chosen;
      });
    }
  };
  const int n = longestRange(sets.unknowns.starts);
  forEachProblem("choose coarse unknowns", sets.unknowns.size(), area(n + 1, m), n, choose);
}

VectorTable weightedModes(const BlockMatrix& modes, const BlockMatrix& diagonals) {
  const int count = longestRange(modes.rowStarts);
  const Offset length = diagonals.rowStarts.back();
  const Vector table = zeros<double>("weighted modes", count * length);
  const BlockView from(modes);
  const BlockView weights(diagonals);
  Kokkos::parallel_for(
      "MueLuAMGe::weigh modes", Range(0, modes.rowNodes()), KOKKOS_LAMBDA(int patch) {
        for (int k = 0; k < from.height(patch); ++k) {
          double* vector = table.data() + k * length;
          const double* value = from.panel(patch) + k;
          double squares = 0;
          from.forEachColumn(patch, [&](int node, int j) {
            const Offset i = j - weights.rowStarts(node);
            vector[j] =
                *value * std::sqrt(std::fabs(weights.panel(node)[i * (weights.height(node) + 1)]));
            squares += vector[j] * vector[j];
            value += from.height(patch);
          });
          const double scale = squares > 0 ? 1 / std::sqrt(squares) : 0;
          from.forEachColumn(patch, [&](int /*node*/, int j) { vector[j] *= scale; });
        }
      });
  Kokkos::fence();
  return {table, count, diagonals.rowStarts.back()};
}

}  // namespace MueLuAMGe
