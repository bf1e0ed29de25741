#include "elements/level/BlockSystem.hpp"

#include "elements/level/MatrixChecks.hpp"
#include "elements/parallel/RowExchange.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

BlockSystem::BlockSystem(Numbering rows, NodeSpace columns, BlockMatrix matrix,
                         const Array<const double>& unscaledMagnitudes)
    : numbering(std::move(rows)),
      nodes(std::move(columns)),
      scaled(std::move(matrix)),
      diagonal(factorDiagonal(scaled, unscaledMagnitudes)),
      magnitudes(unscaledMagnitudes) {
  nodes.comm().throwIfAny(diagonal.indefiniteNode < 0
                              ? ""
                              : std::string("the matrix is indefinite; ") + kIndefiniteRemedy);
  scaleBothSides(scaled, withGhostBlocks(diagonal.inverse, nodes));
}

Array<double> toScaledSolution(const BlockSystem& system, const Array<const double>& x) {
  const int size = system.nodes.ownedUnknowns();
  const Vector renumbered = uninitialized<double>("renumbered vector", size);
  gather(x, borrow(system.numbering.rowOfUnknown), renumbered);
  Vector scaled = uninitialized<double>("scaled vector", size);
  scatterScaled(BlockView(system.diagonal.factor), borrow(diagonalGraph(size).entries), renumbered,
                0, scaled);
  Kokkos::fence();
  return scaled;
}

BlockMatrix withGhostBlocks(const BlockMatrix& diagonal, const NodeSpace& space) {
  NodeSpace columns = space;
  return withGhostRows(diagonal, space, columns);
}

}  // namespace MueLuAMGe
