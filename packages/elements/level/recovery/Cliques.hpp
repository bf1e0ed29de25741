#pragma once

#include <optional>

#include "kernels/elements/SpringElements.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// A level's matrix, with the rows of its ghosts.
struct CoupledPoints {
  const BlockMatrix& scaled;
  const NodeSpace& space;     ///< of its columns; the rows are the first of these
  std::vector<double> sizes;  ///< of each row node: the root of its unscaled diagonal, or 0

  /// All its unknowns are fixed.
  bool isLeftOut(int node) const { return sizes[node] == 0; }
};

/// Covers the couplings by cliques of the matrix's graph, which on quadrilaterals and hexahedra are
/// the mesh's cells. Each belongs to one rank, and over all ranks the shares of a block add up
/// to 1. Empty on all ranks if the cliques would be far larger than the matrix. Collective.
std::optional<Cliques> coverByCliques(const CoupledPoints& points);

/// Given a value for each block, sums it over the ranks whose cliques can hold it. Collective.
void sumOverRanks(const CoupledPoints& points, std::vector<double>& totals);

}  // namespace MueLuAMGe
