#include "elements/coarsening/Overlap.hpp"

#include <algorithm>

namespace MueLuAMGe {

// The matrix has all its diagonal blocks, so the product holds the lists themselves.
Graph withNeighbours(const Graph& lists, const BlockMatrix& matrix, int limit) {
  const Graph coupled = multiply(lists, matrix.blocks, matrix.columnNodes());
  Graph kept;
  for (int i = 0; i < coupled.size(); ++i) {
    std::copy_if(coupled[i].begin(), coupled[i].end(), std::back_inserter(kept.entries),
                 [&](int node) { return node < limit; });
    kept.closeRow();
  }
  return sortedLists(std::move(kept));
}

Graph sortedLists(Graph lists) {
  const auto entries = lists.entries.begin();
  for (int i = 0; i < lists.size(); ++i)
    std::sort(entries + lists.starts[i], entries + lists.starts[i + 1]);
  return lists;
}

}  // namespace MueLuAMGe
