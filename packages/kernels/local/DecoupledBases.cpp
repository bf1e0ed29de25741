#include "kernels/local/DecoupledBases.hpp"

#include "kernels/local/LocalModes.hpp"
#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {

void decoupleRows(const BlockMatrix& functions, const BlockMatrix& matrix) {
  const BlockView rows(functions);
  const BlockView a(matrix);
  const PatchView patches(functions.blocks, matrix.columnStarts);
  const auto decouple = KOKKOS_LAMBDA(LocalAlgebra algebra, int i) {
    const int count = rows.height(i);
    if (count < 2) return;
    const Small q{rows.panel(i), patches[i].unknowns(), count, count};
    const Small energy = algebra.transposedProduct(
        q, algebra.product(submatrix(algebra, a, patches[i], patches[i]), q));
    const Small turn = algebra.transposeOf(lowestModes(algebra, energy, {0, count, count}));
    algebra.combine(1, algebra.product(q, turn), 0, q);
  };
  const int n = patches.largest();
  const int m = longestRange(functions.rowStarts);
  forEachProblem("decouple bases", functions.rowNodes(),
                 area(n, n) + 2 * area(n, m) + 3 * area(m, m) + eigenWorkspace(m, m), n, decouple);
}

}  // namespace MueLuAMGe
