#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {

BlockMatrix asColumns(const VectorTable& table, const std::vector<int>& nodeStarts) {
  const int nodes = static_cast<int>(nodeStarts.size()) - 1;
  BlockMatrix matrix = makeBlockMatrix(nodeStarts, {0, table.count},
                                       {diagonalGraph(nodes).starts, std::vector<int>(nodes, 0)});
  const BlockView view(matrix);
  Kokkos::parallel_for(
      "MueLuAMGe::vectors as columns", Range(0, nodes), KOKKOS_LAMBDA(int node) {
        double* value = view.panel(node);
        for (int v = 0; v < table.count; ++v) {
          for (int i = view.rowStarts(node); i < view.rowStarts(node + 1); ++i)
            *value++ = table[v][i];
        }
      });
  Kokkos::fence();
  return matrix;
}

std::vector<double> blockNorms(const BlockMatrix& matrix) {
  const BlockView view(matrix);
  const Vector norms = uninitialized<double>("block norms", matrix.blocks.entries.size());
  Kokkos::parallel_for(
      "MueLuAMGe::block norms", Range(0, matrix.rowNodes()), KOKKOS_LAMBDA(int node) {
        int b = view.blockStarts(node);
        forEachBlock(view, node, [&](int /*other*/, Small block) {
          double squares = 0;
          for (int i = 0; i < block.rows * block.columns; ++i)
            squares += block.data[i] * block.data[i];
          norms(b++) = std::sqrt(squares);
        });
      });
  return download(norms);
}

void weighBlocks(const BlockMatrix& matrix, const std::vector<double>& weights) {
  const BlockView view(matrix);
  const ConstVector factors = borrow(weights);
  Kokkos::parallel_for(
      "MueLuAMGe::weigh blocks", Range(0, matrix.rowNodes()), KOKKOS_LAMBDA(int node) {
        int b = view.blockStarts(node);
        forEachBlock(view, node, [&](int /*other*/, Small block) {
          const double factor = factors(b++);
          for (int i = 0; i < block.rows * block.columns; ++i) block.data[i] *= factor;
        });
      });
  Kokkos::fence();
}

std::vector<double> patchNorms(const ProjectionPlan& patches, const ElementMatrices& elements,
                               const std::vector<int>& nodeStarts) {
  const int count = patches.fineNodes.size();
  const PatchView nodes(patches.fineNodes, nodeStarts);
  const PatchAssembler assemble(patches, elements);
  const Vector norms = zeros<double>("norms", count);
  const auto measure = KOKKOS_LAMBDA(LocalAlgebra algebra, int i) {
    const double norm = algebra.largestEigenvalue(assemble(algebra, i, nodes[i].unknowns()));
    algebra.forEach(1, [&](int) { norms(i) = norm; });
  };
  const int n = nodes.largest();
  forEachProblem("patch norms", count, area(n, n), n, measure);
  return download(norms);
}

}  // namespace MueLuAMGe
