#pragma once

#include "kernels/dense/LocalAlgebra.hpp"
#include "kernels/dense/SymmetricEigen.hpp"

namespace MueLuAMGe {

/// The eigenvectors of lowestEigenpairs(), as rows. Destroys s.
KOKKOS_INLINE_FUNCTION Small lowestModes(LocalAlgebra& algebra, Small s, ModeRequest request) {
  double* work = algebra.take(eigenWorkspace(s.rows, request.most));
  const Eigenpairs pairs = lowestEigenpairs(algebra.team(), s.dense(), s.rows, request, work);
  return algebra.transposeOf({pairs.vectors.data, s.rows, pairs.count, pairs.vectors.stride});
}

/// Makes `rows` the leading ones of a node of `modes`, and notes their number.
KOKKOS_INLINE_FUNCTION void keepModes(const LocalAlgebra& algebra, Small rows,
                                      const BlockView& modes, int node, int& count) {
  algebra.forEach(rows.columns, [&](int j) {
    double* column = modes.panel(node) + Offset{j} * modes.height(node);
    for (int k = 0; k < rows.rows; ++k) column[k] = rows[k][j];
    if (j == 0) count = rows.rows;
  });
}

}  // namespace MueLuAMGe
