#include "elements/level/BlockSystem.hpp"

#include "elements/level/MatrixChecks.hpp"
#include "kernels/sparse/Vectors.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

struct Halve {
  Vector values;
  KOKKOS_FUNCTION void operator()(std::size_t i) const { values(i) /= 2; }
};

}  // namespace

BlockSystem::BlockSystem(Numbering rows, NodeSpace columns, BlockMatrix matrix,
                         const Array<const double>& unscaledMagnitudes, bool isSymmetric)
    : numbering(std::move(rows)),
      nodes(std::move(columns)),
      scaled(std::move(matrix)),
      magnitudes(unscaledMagnitudes) {
  if (!isSymmetric) {
    const BlockMatrix mirrored = sumAtOwners(transpose(scaled), nodes, nodes);
    unsymmetric = std::move(scaled);
    unsymmetric->columnStarts = nodes.starts();
    scaled = sumOf({{&*unsymmetric}, {&mirrored}}, nodes.ownedStarts(), nodes.starts());
    Kokkos::parallel_for("MueLuAMGe::halve",
                         Kokkos::RangePolicy<Execution>(0, scaled.values.size()),
                         Halve{scaled.values});
  }
  diagonal = factorDiagonal(scaled, unscaledMagnitudes);
  nodes.comm().throwIfAny(diagonal.indefiniteNode < 0
                              ? ""
                              : std::string("the matrix is indefinite; ") + kIndefiniteRemedy,
                          true);
  const BlockMatrix inverse = withGhostBlocks(diagonal.inverse, nodes);
  scaleBothSides(scaled, inverse);
  if (unsymmetric) scaleBothSides(*unsymmetric, inverse);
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
