#include "elements/spaces/bases/PatchDiagonals.hpp"

#include "kernels/local/PartitionOfUnity.hpp"
#include "parallel/Halo.hpp"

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
  BlockMatrix blocks =
      makeBlockMatrix(starts, starts, diagonalGraph(static_cast<int>(starts.size()) - 1));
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
  const Vector sums =
      sumBlocks(space.starts(), blocksOfNode.starts, firstValues, diagonals.values).values;

  std::vector<int> squares{0};
  for (int node = 0; node < space.owned(); ++node)
    appendRange(squares, Offset{space.sizeOf(node)} * space.sizeOf(node));
  NodeSpace entries(space.comm(), std::move(squares));
  for (int node = space.owned(); node < space.size(); ++node)
    entries.include(space.idOf(node), space.sizeOf(node) * space.sizeOf(node));
  Halo(entries).accumulate(sums);

  BlockMatrix total =
      makeBlockMatrix(space.ownedStarts(), space.ownedStarts(), diagonalGraph(space.owned()));
  Kokkos::deep_copy(total.values, slice(sums, 0, total.nonzeros()));
  return inverseFactorOf(total);
}

}  // namespace MueLuAMGe
