#include "kernels/local/Interiors.hpp"

#include "kernels/local/LocalModes.hpp"
#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {

BlockMatrix dirichletModes(const Graph& patches, const BlockMatrix& a, const BlockMatrix& mass,
                           ModeSelection selection) {
  std::vector<int> room;
  room.reserve(patches.size());
  for (int i = 0; i < patches.size(); ++i)
    room.push_back(std::min(widthOf(patches[i], a), selection.most));
  const BlockMatrix all = makeBlockMatrix(startsOf(room), a.rowStarts, patches);
  const PatchView nodes(patches, a.rowStarts);
  const BlockView left(a);
  const BlockView right(mass);
  const BlockView modes(all);
  const Array<int> counts = zeros<int>("mode counts", patches.size());
  const auto solve = KOKKOS_LAMBDA(LocalAlgebra algebra, int i) {
    const Small w = algebra.inverseFactor(submatrix(algebra, right, nodes[i], nodes[i]));
    const Small half = algebra.product(w, submatrix(algebra, left, nodes[i], nodes[i]));
    const Small s = algebra.product(w, algebra.transposeOf(half));
    const Small kept =
        lowestModes(algebra, s, {selection.threshold, selection.fewest, modes.height(i)});
    keepModes(algebra, algebra.product(kept, w), modes, i, counts(i));
  };
  const int n = nodes.largest();
  forEachProblem("Dirichlet modes", patches.size(), 8 * area(n, n) + eigenWorkspace(n, n), n,
                 solve);
  return leadingRows(all, download(counts));
}

void extendHarmonically(const Graph& patches, const Graph& columns, const BlockMatrix& a,
                        const BlockMatrix& p, const BlockMatrix& extension) {
  const PatchView fine(patches, a.rowStarts);
  const PatchView coarse(columns, p.columnStarts);
  const BlockView matrix(a);
  const BlockView given(p);
  const BlockView result(extension);
  const auto extend = KOKKOS_LAMBDA(LocalAlgebra algebra, int i) {
    const Small coupling = couplingToOutside(algebra, matrix, given, fine[i], coarse[i]);
    const Small w = algebra.inverseFactor(submatrix(algebra, matrix, fine[i], fine[i]));
    const Small x = algebra.transposedProduct(w, algebra.product(w, coupling));
    forEachEntry(algebra, result, fine[i], coarse[i],
                 [&](int /*k*/, int row, int column, double& entry) { entry -= x[row][column]; });
  };
  const int n = fine.largest();
  forEachProblem("harmonic extension", patches.size(),
                 2 * area(n, n) + 3 * area(n, coarse.largest()), n, extend);
}

}  // namespace MueLuAMGe
