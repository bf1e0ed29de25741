#include "kernels/local/Interiors.hpp"

#include "kernels/local/LocalModes.hpp"
#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {
namespace {

struct SolveInterior {
  PatchView patches;
  BlockView a;
  BlockView mass;
  ModeSelection selection;
  BlockView modes;
  Array<int> counts;

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const Small w = algebra.inverseFactor(submatrix(algebra, mass, patches[i], patches[i]));
    const Small half = algebra.product(w, submatrix(algebra, a, patches[i], patches[i]));
    const Small s = algebra.product(w, algebra.transposeOf(half));
    const Small kept =
        lowestModes(algebra, s, {selection.threshold, selection.fewest, modes.height(i)});
    keepModes(algebra, algebra.product(kept, w), modes, i, counts(i));
  }
};

struct ExtendIntoPatch {
  PatchView patches;
  PatchView columns;
  BlockView a;
  BlockView p;
  BlockView extension;

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const Small inside = submatrix(algebra, a, patches[i], patches[i]);
    const Small coupling = couplingToOutside(algebra, a, p, patches[i], columns[i]);
    const Small w = algebra.inverseFactor(inside);
    const Small x = algebra.transposedProduct(w, algebra.product(w, coupling));
    forEachEntry(algebra, extension, patches[i], columns[i],
                 [&](int /*k*/, int row, int column, double& entry) { entry -= x[row][column]; });
  }
};

}  // namespace

BlockMatrix dirichletModes(const Graph& patches, const BlockMatrix& a, const BlockMatrix& mass,
                           ModeSelection selection) {
  std::vector<int> room;
  room.reserve(patches.size());
  for (int i = 0; i < patches.size(); ++i)
    room.push_back(std::min(widthOf(patches[i], a), selection.most));
  const BlockMatrix all = makeBlockMatrix(startsOf(room), a.rowStarts, patches);
  const SolveInterior kernel{PatchView(patches, a.rowStarts),
                             BlockView(a),
                             BlockView(mass),
                             selection,
                             BlockView(all),
                             zeros<int>("mode counts", patches.size())};
  const int n = kernel.patches.largest();
  forEachProblem("Dirichlet modes", patches.size(), 8 * area(n, n) + eigenWorkspace(n, n), n,
                 kernel);
  return leadingRows(all, download(kernel.counts));
}

void extendHarmonically(const Graph& patches, const Graph& columns, const BlockMatrix& a,
                        const BlockMatrix& p, const BlockMatrix& extension) {
  const ExtendIntoPatch kernel{PatchView(patches, a.rowStarts), PatchView(columns, p.columnStarts),
                               BlockView(a), BlockView(p), BlockView(extension)};
  const int n = kernel.patches.largest();
  forEachProblem("harmonic extension", patches.size(),
                 2 * area(n, n) + 3 * area(n, kernel.columns.largest()), n, kernel);
}

}  // namespace MueLuAMGe
