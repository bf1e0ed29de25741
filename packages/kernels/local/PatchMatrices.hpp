#pragma once

// Between the blocks of a level and the dense matrices of a patch, for kernels that use
// LocalAlgebra. PatchModes forms its own matrices, as it eliminates or lumps what lies outside on
// the way.

#include "kernels/dense/LocalAlgebra.hpp"
#include "kernels/elements/AssembleElements.hpp"
#include "kernels/local/PatchNorms.hpp"
#include "kernels/local/PatchView.hpp"

namespace MueLuAMGe {

/// The sums of the elements of patches.
struct PatchAssembler {
  PatchAssembler(const ProjectionPlan& plan, const ElementMatrices& elements)
      : useStarts(borrow(plan.useStarts)), assembler(elements, plan.elements) {}

  KOKKOS_FUNCTION Small operator()(LocalAlgebra& algebra, int patch, int size) const {
    const Small a = algebra.zeros(size, size);
    assembler.add<Triangle::either>(algebra.team(), useStarts(patch), useStarts(patch + 1),
                                    a.dense());
    addTriangles(algebra.team(), a.dense(), size);
    return a;
  }

  Array<const int> useStarts;
  ElementAssembler assembler;
};

/// Calls visit(column node, block) for the blocks of a row node; a block comes transposed.
template <class Visit>
KOKKOS_FORCEINLINE_FUNCTION void forEachBlock(const BlockView& m, int node, const Visit& visit) {
  const int height = m.height(node);
  double* block = m.panel(node);
  for (int b = m.blockStarts(node); b < m.blockStarts(node + 1); ++b) {
    const int width = m.width(m.columns(b));
    visit(m.columns(b), Small{block, width, height, height});
    block += Offset{width} * height;
  }
}

/// Calls visit(k, row, column, entry) for the stored entries on the rows and columns of two
/// patches, where k counts the row nodes.
template <class Visit>
KOKKOS_FORCEINLINE_FUNCTION void forEachEntry(const LocalAlgebra& algebra, const BlockView& m,
                                              Patch rows, Patch columns, const Visit& visit) {
  algebra.forEach(rows.count, [&](int k) {
    columns.forEachColumn(m, rows.nodes[k], [&](int j, double* entry) {
      for (int i = 0; i < m.height(rows.nodes[k]); ++i) visit(k, rows.place(k) + i, j, entry[i]);
    });
  });
}

KOKKOS_INLINE_FUNCTION Small submatrix(LocalAlgebra& algebra, const BlockView& m, Patch rows,
                                       Patch columns) {
  const Small result = algebra.zeros(rows.unknowns(), columns.unknowns());
  forEachEntry(algebra, m, rows, columns,
               [&](int /*k*/, int i, int j, double entry) { result[i][j] = entry; });
  return result;
}

KOKKOS_INLINE_FUNCTION Small rowsOfTable(LocalAlgebra& algebra, const VectorTable& table,
                                         const Array<const int>& nodeStarts, Patch rows) {
  const Small result = algebra.zeros(rows.unknowns(), table.count);
  algebra.forEach(rows.count, [&](int k) {
    for (int i = rows.place(k), from = nodeStarts(rows.nodes[k]); i < rows.place(k + 1);
         ++i, ++from) {
      for (int v = 0; v < table.count; ++v) result[i][v] = table[v][from];
    }
  });
  return result;
}

/// A_wχ P_χ, where w is `rows` and χ all other nodes. `columns` has all that this reaches.
KOKKOS_INLINE_FUNCTION Small couplingToOutside(LocalAlgebra& algebra, const BlockView& a,
                                               const BlockView& p, Patch rows, Patch columns) {
  const Small result = algebra.zeros(rows.unknowns(), columns.unknowns());
  algebra.forEach(rows.count, [&](int k) {
    forEachBlock(a, rows.nodes[k], [&](int other, Small left) {
      if (rows.placeOf(other) >= 0) return;
      forEachBlock(p, other, [&](int coarse, Small right) {
        const Dense to = result.dense().from(rows.place(k), columns.placeOf(coarse));
        for (int j = 0; j < right.rows; ++j) {
          for (int l = 0; l < left.rows; ++l) {
            for (int i = 0; i < left.columns; ++i) to[i][j] += left[l][i] * right[j][l];
          }
        }
      });
    });
  });
  return result;
}

}  // namespace MueLuAMGe
