#include "kernels/local/SmallestModes.hpp"

#include "kernels/dense/SymmetricEigen.hpp"
#include "kernels/elements/AssembleElements.hpp"
#include "kernels/local/GivenVectors.hpp"

namespace MueLuAMGe {
namespace {

struct FindSmallestModes {
  PatchMatrix kind;
  BlockView matrix;
  Array<const double> scale;
  ElementAssembler assembler;
  Array<const int> useStarts;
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
    ConstDense block{matrix.panel(node), size};
    for (int b = matrix.blockStarts(node); b < matrix.blockStarts(node + 1); ++b) {
      const int other = matrix.columns(b);
      const bool lumps = matrix.width(other) == size && patch.placeOf(other) < 0;
      for (int j = 0; lumps && j < size; ++j) {
        const double half = own[j] / scale(matrix.columnStarts(other) + j) / 2;
        for (int i = 0; i < size; ++i) {
          diagonal[i][j] += half * block[j][i];
          diagonal[j][i] += half * block[j][i];
        }
      }
      block = block.from(matrix.width(other), 0);
    }
  }

  /// Column i of `to` becomes row i of the patch, on the nodes of `columns`.
  KOKKOS_FUNCTION void copyRows(const Team& team, Patch patch, Patch columns, Dense to) const {
    clearRows(team, to, columns.unknowns());
    teamFor(team, patch.count, [&](int k) {
      columns.forEachColumn(matrix, patch.nodes[k], [&](int place, const double* column) {
        for (int i = patch.place(k); i < patch.place(k + 1); ++i) to[place][i] = *column++;
      });
    });
  }

  KOKKOS_FUNCTION void form(const Team& team, int index, Patch patch, const int* unknown,
                            Dense s) const {
    const int size = patch.unknowns();
    if (kind == PatchMatrix::squared) {
      const Patch around = reach[index];
      const Dense rows = s.from(size, 0);
      copyRows(team, patch, around, rows);
      multiply<Update::set>(team, transposed(rows), readOnly(rows), s,
                            {size, s.stride, around.unknowns()});
    } else if (kind == PatchMatrix::elements) {
      clearRows(team, s, size);
      assembler.add(team, useStarts(index), useStarts(index + 1), s);
      teamFor(team, size, [&](int i) {
        for (int j = i; j < size; ++j) s[i][j] *= scale(unknown[i]) * scale(unknown[j]);
      });
    } else {
      copyRows(team, patch, patch, s);
      if (kind == PatchMatrix::lumped)
        teamFor(team, patch.count, [&](int k) { lump(patch, k, s); });
    }
    mirrorUpperTriangle(team, s, size);
  }

  /// Appends to the `rank` rows of q the modes that those do not nearly span.
  KOKKOS_FUNCTION int appendModes(const Team& team, const Eigenpairs& pairs, Dense q, int rank,
                                  int size) const {
    constexpr double kSpanned = 0.9;
    const int givenRank = rank;
    for (int m = 0; m < pairs.count && rank < size; ++m) {
      teamFor(team, size, [&](int i) { q[rank][i] = pairs.vectors[i][m]; });
      double spanned = 0;
      for (int k = 0; givenRank > 0 && k < rank; ++k) {
        const double along = dotOfRows(q[k], q[rank], size);
        spanned += along * along;
      }
      teamWait(team);
      if (givenRank == 0 || (spanned < kSpanned && appendOrthonormal(team, q, rank, size))) ++rank;
    }
    return rank;
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int index, Workspace work) const {
    const Patch patch = nodes[index];
    const int size = patch.unknowns();
    const int room = functions.height(index);
    int* unknown = work.integers;
    teamFor(team, patch.count, [&](int k) {
      for (int i = patch.place(k); i < patch.place(k + 1); ++i)
        unknown[i] = matrix.columnStarts(patch.nodes[k]) + i - patch.place(k);
    });
    const Dense q{work.reals, padded(size)};
    const Dense s = q.from(size, 0);
    clearRows(team, q, room);
    int rank = 0;
    if (patch.count == 1) {
      teamFor(team, size, [&](int i) { q[i][i] = 1; });
      rank = size;
    }
    for (int v = 0; v < given.count && rank < size; ++v) {
      teamFor(team, size, [&](int i) { q[rank][i] = given[v][unknown[i]]; });
      if (appendOrthonormal(team, q, rank, size)) ++rank;
    }
    if (kind != PatchMatrix::none && rank < size) {
      form(team, index, patch, unknown, s);
      const ModeRequest request{selection.threshold, selection.fewest, selection.most, true};
      rank = appendModes(team, lowestEigenpairs(team, s, size, request, s[size]), q, rank, size);
    }
    teamFor(team, size, [&](int i) {
      for (int k = 0; k < rank; ++k)
        functions.panel(index)[Offset{i} * room + k] = scale(unknown[i]) * q[k][i];
      if (i == 0) counts(index) = rank;
    });
  }
};

}  // namespace

BlockMatrix smallestModes(const PatchBatch& batch, const ModeSources& sources,
                          ModeSelection selection) {
  const BlockMatrix& matrix = sources.matrix;
  const int patches = batch.nodes.size();
  selection.most = std::min(selection.most, matrix.columnStarts.back());
  std::vector<int> room(patches);
  for (int patch = 0; patch < patches; ++patch) {
    const int size = widthOf(batch.nodes[patch], matrix);
    room[patch] = batch.nodes[patch].size() == 1
                      ? size
                      : std::min(size, selection.most + sources.vectorCount);
  }
  const PatchView nodes(batch.nodes, matrix.columnStarts);
  const PatchView reach(batch.reach, matrix.columnStarts);
  const int largest = nodes.largest();
  const WorkspaceSize work{
      Offset{2 * largest + reach.largest()} * padded(largest) + eigenWorkspace(largest, largest),
      largest};
  const BlockMatrix all = makeBlockMatrix(startsOf(room), matrix.columnStarts, batch.nodes);
  const Array<int> counts = zeros<int>("mode counts", patches);
  forEachTask(
      "smallest modes", patches, work,
      FindSmallestModes{
          sources.kind, BlockView(matrix), sources.scale,
          ElementAssembler(sources.elements, batch.elements), borrow(batch.useStarts), nodes, reach,
          VectorTable{sources.vectors, sources.vectorCount, static_cast<int>(sources.scale.size())},
          selection, BlockView(all), counts});
  return leadingRows(all, download(counts));
}

}  // namespace MueLuAMGe
