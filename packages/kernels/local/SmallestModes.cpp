#include "kernels/local/SmallestModes.hpp"

#include "kernels/local/GivenVectors.hpp"
#include "kernels/local/LocalModes.hpp"
#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {
namespace {

struct FindSmallestModes {
  PatchMatrix kind;
  BlockView matrix;
  Array<const double> scale;
  PatchAssembler assemble;
  PatchView nodes;
  PatchView reach;
  VectorTable given;
  ModeSelection selection;
  BlockView functions;  ///< with room for the most
  Array<int> counts;

  /// So that a constant in each component sees the same row sums as in the whole matrix. Unlike
  /// Lumping, it may not assume a definite matrix with identity blocks on its diagonal.
  KOKKOS_FUNCTION void lump(Patch patch, int k, Dense s) const {
    const int node = patch.nodes[k];
    const int size = matrix.height(node);
    const double* own = &scale(matrix.columnStarts(node));
    const Dense diagonal = s.from(patch.place(k), patch.place(k));
    forEachBlock(matrix, node, [&](int other, Small block) {
      if (block.rows != size || patch.placeOf(other) >= 0) return;
      for (int j = 0; j < size; ++j) {
        const double half = own[j] / scale(matrix.columnStarts(other) + j) / 2;
        for (int i = 0; i < size; ++i) {
          diagonal[i][j] += half * block[j][i];
          diagonal[j][i] += half * block[j][i];
        }
      }
    });
  }

  KOKKOS_FUNCTION Small form(LocalAlgebra& algebra, int index, Small scales) const {
    const Patch patch = nodes[index];
    if (kind == PatchMatrix::squared) {
      const Small rows = submatrix(algebra, matrix, patch, reach[index]);
      return algebra.product(rows, algebra.transposeOf(rows));
    }
    if (kind == PatchMatrix::elements) {
      const Small s = assemble(algebra, index, scales.rows);
      algebra.forEach(s.rows, [&](int i) {
        for (int j = 0; j < s.rows; ++j) s[i][j] *= scales[i][0] * scales[j][0];
      });
      return s;
    }
    const Small s = algebra.transposeOf(submatrix(algebra, matrix, patch, patch));
    if (kind == PatchMatrix::lumped)
      algebra.forEach(patch.count, [&](int k) { lump(patch, k, s.dense()); });
    mirrorUpperTriangle(algebra.team(), s.dense(), s.rows);
    return s;
  }

  /// Appends to the `rank` rows of q the modes that those do not nearly span.
  KOKKOS_FUNCTION static int appendModes(const LocalAlgebra& algebra, Small modes, Small q,
                                         int rank) {
    constexpr double kSpanned = 0.9;
    const int size = q.columns;
    const bool areAllNew = rank == 0;
    for (int m = 0; m < modes.rows && rank < size; ++m) {
      algebra.forEach(size, [&](int i) { q[rank][i] = modes[m][i]; });
      double spanned = 0;
      for (int k = 0; !areAllNew && k < rank; ++k) {
        const double along = algebra.dot(q[k], q[rank], size);
        spanned += along * along;
      }
      if (areAllNew ||
          (spanned < kSpanned && appendOrthonormal(algebra.team(), q.dense(), rank, size)))
        ++rank;
    }
    return rank;
  }

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int index) const {
    const Patch patch = nodes[index];
    const int size = patch.unknowns();
    const Small scales = rowsOfTable(algebra, {scale, 1}, matrix.columnStarts, patch);
    const Small vectors = rowsOfTable(algebra, given, matrix.columnStarts, patch);
    const Small q = algebra.zeros(functions.height(index), size);
    int rank = patch.count == 1 ? size : 0;
    algebra.forEach(rank, [&](int i) { q[i][i] = 1; });
    for (int v = 0; v < given.count && rank < size; ++v) {
      algebra.forEach(size, [&](int i) { q[rank][i] = vectors[i][v]; });
      if (appendOrthonormal(algebra.team(), q.dense(), rank, size)) ++rank;
    }
    if (kind != PatchMatrix::none && rank < size) {
      const ModeRequest request{selection.threshold, selection.fewest, selection.most, true};
      rank = appendModes(algebra, lowestModes(algebra, form(algebra, index, scales), request), q,
                         rank);
    }
    algebra.forEach(size, [&](int i) {
      for (int k = 0; k < rank; ++k) q[k][i] *= scales[i][0];
    });
    keepModes(algebra, q.part(0, 0, rank, size), functions, index, counts(index));
  }
};

}  // namespace

BlockMatrix smallestModes(const ProjectionPlan& batch, const ModeSources& sources,
                          ModeSelection selection) {
  const BlockMatrix& matrix = sources.matrix;
  const Graph& patches = batch.fineNodes;
  const int m = sources.vectors.count;
  selection.most = std::min(selection.most, matrix.columnStarts.back());
  std::vector<int> room(patches.size());
  for (int i = 0; i < patches.size(); ++i) {
    const int size = widthOf(patches[i], matrix);
    room[i] = patches[i].size() == 1 ? size : std::min(size, selection.most + m);
  }
  const PatchView nodes(patches, matrix.columnStarts);
  const PatchView reach(batch.coarseNodes, matrix.columnStarts);
  const int n = nodes.largest();
  const Offset reals = 4 * area(n, n) + eigenWorkspace(n, n) + area(n, 1) + area(n, m) +
                       area(n, reach.largest()) + area(reach.largest(), n);
  const BlockMatrix all = makeBlockMatrix(startsOf(room), matrix.columnStarts, patches);
  const Array<int> counts = zeros<int>("mode counts", patches.size());
  forEachProblem("smallest modes", patches.size(), reals, n,
                 FindSmallestModes{sources.kind, BlockView(matrix), sources.scale,
                                   PatchAssembler(batch, sources.elements), nodes, reach,
                                   sources.vectors, selection, BlockView(all), counts});
  return leadingRows(all, download(counts));
}

}  // namespace MueLuAMGe
