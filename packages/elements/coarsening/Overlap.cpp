#include "elements/coarsening/Overlap.hpp"

namespace MueLuAMGe {

// The matrix has all its diagonal blocks, so the product holds the lists themselves.
Graph withNeighbours(const Graph& lists, const BlockMatrix& matrix, int limit) {
  const Graph coupled = multiply(lists, matrix.blocks, matrix.columnNodes());
  return sortedRows(filtered(coupled, [&](int node) { return node < limit; }));
}

}  // namespace MueLuAMGe
