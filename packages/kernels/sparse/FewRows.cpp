#include "kernels/sparse/FewRows.hpp"

#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

/// Each row node from one of two matrices, or empty if that one lacks it.
BlockMatrix chooseRows(const BlockMatrix& first, const BlockMatrix& second,
                       const std::vector<char>& takesSecond, const BlockMatrix& shape) {
  const auto rowOf = [&](int node) {
    const BlockMatrix& source = takesSecond[node] != 0 ? second : first;
    return node < source.rowNodes() ? source.blocks[node] : Indices{nullptr, nullptr};
  };
  Graph blocks{largeVector<int>(shape.rowNodes() + 1), {}};
  for (int node = 0; node < shape.rowNodes(); ++node)
    blocks.starts[node + 1] = checkedIndex(Offset{blocks.starts[node]} + rowOf(node).size());
  blocks.entries = largeVector<int>(blocks.starts.back());
  hostFor("choose rows", shape.rowNodes(), workOf(blocks), [&](int node) {
    const Indices row = rowOf(node);
    for (int k = 0; k < row.size(); ++k) blocks.entries[blocks.starts[node] + k] = row[k];
  });
  BlockMatrix result = makeBlockMatrix(shape.rowStarts, shape.columnStarts, std::move(blocks));
  const BlockView one(first);
  const BlockView other(second);
  const BlockView to(result);
  const Array<const char> takesOther = borrow(takesSecond);
  Kokkos::parallel_for(
      "MueLuAMGe::choose rows", Range(0, result.rowNodes()), KOKKOS_LAMBDA(int node) {
        const Offset size = to.panelStarts(node + 1) - to.panelStarts(node);
        if (size == 0) return;
        const double* source = (takesOther(node) != 0 ? other : one).panel(node);
        double* target = to.panel(node);
        for (Offset i = 0; i < size; ++i) target[i] = source[i];
      });
  Kokkos::fence();
  return result;
}

}  // namespace

BlockMatrix onlyRows(const BlockMatrix& matrix, const std::vector<char>& flagged) {
  return chooseRows({}, matrix, flagged, matrix);
}

BlockMatrix plusRows(const BlockMatrix& matrix, const BlockMatrix& more,
                     std::vector<char> dropped) {
  std::vector<char> changes = std::move(dropped);
  changes.resize(more.rowNodes(), 0);
  std::vector<char> isSummed(more.rowNodes(), 0);
  bool sums = false;
  for (int node = 0; node < more.rowNodes(); ++node) {
    if (more.blocks[node].size() == 0) continue;
    isSummed[node] = changes[node] == 0 && node < matrix.rowNodes() ? 1 : 0;
    sums = sums || isSummed[node] != 0;
    changes[node] = 1;
  }
  if (!sums) return chooseRows(matrix, more, changes, more);
  const BlockMatrix old = chooseRows({}, matrix, isSummed, more);
  return chooseRows(matrix, sumOf({{&old}, {&more}}, more.rowStarts, more.columnStarts), changes,
                    more);
}

}  // namespace MueLuAMGe
