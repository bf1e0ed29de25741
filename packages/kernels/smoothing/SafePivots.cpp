#include "kernels/smoothing/SafePivots.hpp"

#include "kernels/dense/SymmetricEigen.hpp"

namespace MueLuAMGe {
namespace {

/// Keeps eigenvalues of magnitude 1/2 and more. Zero becomes negative, like the Schur complement
/// of a constraint, and about as large.
KOKKOS_FORCEINLINE_FUNCTION double safeEigenvalue(double value) {
  constexpr double kZero = 1e-8;
  const double size = larger(std::fabs(value), 1.5 - 2 * std::fabs(value));
  return value > kZero ? size : -size;
}

}  // namespace

SafePivots safePivots(const BlockMatrix& matrix, const std::vector<int>& frozen) {
  SafePivots result{makeBlockDiagonal(matrix.rowStarts), makeBlockDiagonal(matrix.rowStarts),
                    makeBlockDiagonal(matrix.rowStarts)};
  const BlockView view(matrix);
  const BlockView pivots(result.pivots);
  const BlockView inverse(result.inverse);
  const BlockView lag(result.lag);
  const Array<const int> isFrozen = borrow(frozen);
  const auto makePivot = KOKKOS_LAMBDA(const Team& team, int node, Workspace work) {
    constexpr double kFrozenPivot = 0x1p24;
    const int size = view.height(node);
    const double* block = view.diagonalBlock(node);
    const Dense a{work.reals, padded(size)};
    clearRows(team, a, size);
    teamFor(team, size * size, [&](int k) { a[k / size][k % size] = block[k]; });
    const double one = 1;
    const Eigenpairs pairs = size == 1 ? Eigenpairs{1, block, {const_cast<double*>(&one), 1}}
                                       : lowestEigenpairs(team, a, size, {0, size, size}, a[size]);
    const Dense reciprocal{inverse.panel(node), size};
    teamFor(team, size * size, [&](int k) {
      double sum = 0;
      double inverseSum = 0;
      for (int m = 0; m < size; ++m) {
        const double weight = pairs.vectors[k / size][m] * pairs.vectors[k % size][m];
        const double value = isFrozen(node) != 0 ? kFrozenPivot : safeEigenvalue(pairs.values[m]);
        sum += weight * value;
        inverseSum += weight / value;
      }
      pivots.panel(node)[k] = sum;
      reciprocal.data[k] = inverseSum;
    });
    teamFor(team, size * size, [&](int k) {
      const int i = k % size;
      const int j = k / size;
      double sum = i == j ? 1 : 0;
      for (int m = 0; m < size; ++m) sum -= reciprocal[m][i] * block[j * size + m];
      lag.panel(node)[k] = sum;
    });
  };
  const int largest = longestRange(matrix.rowStarts);
  forEachTask("safe pivots", matrix.rowNodes(),
              {Offset{largest} * padded(largest) + eigenWorkspace(largest, largest), 0}, makePivot);
  return result;
}

BlockMatrix timesBlockDiagonal(const BlockMatrix& matrix, Graph pattern, const BlockMatrix& d,
                               Side side) {
  BlockMatrix result = makeBlockMatrix(matrix.rowStarts, matrix.columnStarts, std::move(pattern));
  const BlockView given(matrix);
  const BlockView factors(d);
  const BlockView product(result);
  Kokkos::parallel_for(
      "MueLuAMGe::times block diagonal", Range(0, matrix.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = given.height(node);
        ConstDense from{given.panel(node), height};
        Dense to{product.panel(node), height};
        int next = product.blockStarts(node);
        for (int b = given.blockStarts(node); next < product.blockStarts(node + 1); ++b) {
          const int other = given.columns(b);
          const int width = given.width(other);
          if (other == product.columns(next)) {
            // Blocks are stored transposed, so the factors change sides.
            const Strided left =
                side == Side::left ? asIs(from) : Strided{factors.panel(other), width, 1};
            const ConstDense right =
                side == Side::left ? ConstDense{factors.panel(node), height} : from;
            for (int i = 0; i < height; i += kTileColumns) {
              multiplyNarrow<Update::set>(left, right.from(0, i), to.from(0, i),
                                          {width, smaller(int{kTileColumns}, height - i),
                                           side == Side::left ? height : width});
            }
            to = to.from(width, 0);
            ++next;
          }
          from = from.from(width, 0);
        }
      });
  Kokkos::fence();
  return result;
}

BlockMatrix diagonalMatrix(const Array<const double>& entries, const std::vector<int>& rowStarts,
                           const std::vector<int>& columnStarts) {
  const auto nodes = static_cast<int>(rowStarts.size()) - 1;
  BlockMatrix result = makeBlockMatrix(rowStarts, columnStarts, diagonalGraph(nodes));
  const BlockView view(result);
  Kokkos::parallel_for(
      "MueLuAMGe::diagonal matrix", Range(0, nodes), KOKKOS_LAMBDA(int node) {
        const int size = view.height(node);
        for (int k = 0; k < size * size; ++k)
          view.panel(node)[k] = k % (size + 1) == 0 ? entries(view.rowStarts(node) + k / size) : 0;
      });
  Kokkos::fence();
  return result;
}

}  // namespace MueLuAMGe
