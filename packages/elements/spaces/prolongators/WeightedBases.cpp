#include "elements/spaces/prolongators/WeightedBases.hpp"

#include "elements/spaces/bases/PatchDiagonals.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {

WeightedBases::WeightedBases(const Agglomerates& agglomerates, const LocalBases& bases,
                             const LocalElements& elements)
    : weights(patchDiagonals(agglomerates, elements, !bases.scaledByPatch)),
      functions(bases.vectors) {
  BlockMatrix apart = onPatchNodes(bases, agglomerates, weights);
  apart.values = functions.values = copyOf(functions.values);
  scaleColumns(apart, weights);
}

BlockMatrix partitionOfUnity(const Agglomerates& agglomerates, const LocalBases& bases,
                             const LocalElements& elements) {
  WeightedBases weighted(agglomerates, bases, elements);
  const BlockMatrix inverse = withGhostBlocks(
      inverseFactorOfTotal(weighted.weights, agglomerates.nodes, elements.space), elements.space);
  scaleColumns(weighted.functions, transpose(inverse));
  scaleColumns(weighted.functions, inverse);
  return std::move(weighted.functions);
}

}  // namespace MueLuAMGe
