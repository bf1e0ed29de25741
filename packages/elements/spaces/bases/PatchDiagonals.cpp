#include "elements/spaces/bases/PatchDiagonals.hpp"

#include "kernels/local/PartitionOfUnity.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {

BlockMatrix patchDiagonals(const Agglomerates& agglomerates, const LocalElements& elements,
                           bool onlyPoints) {
  const NodeSpace& space = elements.space;
  std::vector<int> starts{0};
  Graph places = elements.unknowns;
  std::vector<int> placeOfUnknown(space.unknowns());
  for (int i = 0; i < agglomerates.size(); ++i) {
    for (const int node : agglomerates.nodes[i]) {
      for (int k = 0; k < space.sizeOf(node); ++k)
        placeOfUnknown[space.starts()[node] + k] = starts.back() + k;
      appendRange(starts, space.sizeOf(node));
    }
    for (const int element : agglomerates.elements[i]) {
      for (int k = places.starts[element]; k < places.starts[element + 1]; ++k) {
        if (places.entries[k] >= 0) places.entries[k] = placeOfUnknown[places.entries[k]];
      }
    }
  }
  BlockMatrix blocks = makeBlockDiagonal(starts);
  sumDiagonalBlocks(elements.matrices, agglomerates.elements, places, onlyPoints, blocks);
  return blocks;
}

BlockMatrix onPatchNodes(const LocalBases& bases, const Agglomerates& agglomerates,
                         const BlockMatrix& diagonals) {
  BlockMatrix apart = bases.vectors;
  apart.columnStarts = diagonals.rowStarts;
  apart.blocks.entries.clear();
  const std::vector<int>& starts = agglomerates.nodes.starts;
  for (int i = 0; i < agglomerates.size(); ++i) {
    for (int k = starts[i]; bases.counts[i] > 0 && k < starts[i + 1]; ++k)
      apart.blocks.entries.push_back(k);
  }
  return apart;
}

BlockMatrix inverseFactorOfTotal(const BlockMatrix& diagonals, const Graph& nodes,
                                 const NodeSpace& space) {
  const Graph blocksOfNode = membersOf(nodes.entries, space.size());
  std::vector<Offset> firstValues;
  firstValues.reserve(blocksOfNode.entries.size());
  for (const int block : blocksOfNode.entries) firstValues.push_back(diagonals.panelStarts[block]);
  BlockMatrix sums = sumBlocks(space.starts(), blocksOfNode.starts, firstValues, diagonals.values);
  NodeSpace columns = space;
  return inverseFactorOf(sumAtOwners(std::move(sums), space, columns));
}

}  // namespace MueLuAMGe
