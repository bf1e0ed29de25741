#include "elements/BlockSystem.hpp"

#include "elements/MatrixChecks.hpp"
#include "elements/RowExchange.hpp"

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

BlockMatrix withGhostBlocks(const BlockMatrix& diagonal, const NodeSpace& space) {
  NodeSpace columns = space;
  return withGhostRows(diagonal, space, columns);
}

}  // namespace MueLuAMGe
