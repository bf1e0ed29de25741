#include "elements/coarsening/Cover.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/local/Interiors.hpp"
#include "kernels/smoothing/SafePivots.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// Up to so many unknowns around a set are eliminated at once, which gives the exact Schur
/// complement. Only coarse levels in 3D have more.
constexpr int kLargestFront = 600;

/// The owned nodes of the intersection sets that lie in several agglomerates, or of the others. A
/// set is cut where its nodes change owner, since only the owner has all elements around a node.
Graph ownedSets(const Cover& cover, int owned, bool shared) {
  std::map<std::vector<int>, int> known;
  std::vector<int> setOfNode(owned, -1);
  for (int node = 0; node < owned; ++node) {
    const Indices around = cover.setsOfNode[node];
    if (shared ? around.size() > 1 : around.size() == 1)
      setOfNode[node] =
          known.try_emplace({around.begin(), around.end()}, known.size()).first->second;
  }
  return membersOf(setOfNode, static_cast<int>(known.size()));
}

/// The extension brings an interior what its boundary sees, so it adds only its Dirichlet modes.
BlockMatrix interiorModes(const Graph& interiors, const BlockSystem& system,
                          const BlockSystem& mass, ModeSelection selection) {
  BlockMatrix a = system.scaled;
  a.values = copyOf(a.values);
  scaleBothSides(a, withGhostBlocks(system.diagonal.factor, system.nodes));
  scaleBothSides(a, withGhostBlocks(mass.diagonal.inverse, system.nodes));
  BlockMatrix modes = dirichletModes(interiors, a, mass.scaled, selection);
  scaleColumns(modes, mass.diagonal.inverse);
  return modes;
}

/// Adds the harmonic extension of the functions of p into the interiors.
Prolongator extendedInto(const Graph& interiors, const Prolongator& p, const NodeSpace& space,
                         const BlockSystem& system) {
  NodeSpace around = space;
  NodeSpace coarse = p.coarse;
  const BlockMatrix a = withGhostRows(system.scaled, space, around);
  const BlockMatrix rows = withGhostRows(transpose(p.restriction), around, coarse);
  const Graph columns = reachedOutside(interiors, a, rows);
  BlockMatrix extension =
      makeBlockMatrix(space.starts(), coarse.starts(),
                      multiply(transpose(interiors, space.size()), columns, coarse.size()));
  Kokkos::deep_copy(extension.values, 0.0);
  extendHarmonically(interiors, columns, a, rows, extension);
  extension = sumAtOwners(std::move(extension), space, coarse);
  BlockMatrix restriction =
      sumOf({{&p.restriction}, {&extension, true}}, coarse.starts(), space.ownedStarts());
  return {std::move(coarse), std::move(restriction)};
}

}  // namespace

BlockSystem diagonalMass(const BlockSystem& system) {
  BlockSystem mass = system;
  mass.nodes = NodeSpace(system.nodes.comm(), system.nodes.ownedStarts());
  mass.scaled = identityTimes(1, mass.nodes.starts(), mass.nodes.starts());
  return mass;
}

BlockSystem coarseMass(const BlockSystem& mass, const Prolongator& p, const BlockSystem& system,
                       RowMap coarseRows) {
  GalerkinProduct product = galerkinProduct(withScaling(withoutScaling(p, system), mass), mass);
  Numbering numbering(std::move(coarseRows), product.columns.ownedStarts());
  return {std::move(numbering), std::move(product.columns), std::move(product.matrix),
          product.magnitudes};
}

CoarseBasis harmonicSpace(const PartitionedLevel& level, const BlockSystem& mass,
                          ModeSelection selection) {
  const BlockSystem& system = level.system;
  const NodeSpace& space = level.elements.space;
  const Graph& nodes = level.agglomerates.nodes;
  NodeSpace numbers = numberSets(space.comm(), nodes.size());
  const Cover cover(nodes, std::vector<double>(nodes.entries.size(), 1.0), space, numbers);
  Agglomerates interfaces{ownedSets(cover, space.owned(), true), {}, {}};
  interfaces.elements =
      multiply(interfaces.nodes, level.elements.elementsOfNode, level.elements.size());
  interfaces.weights.assign(interfaces.elements.entries.size(), 1.0);
  const Graph interiors = ownedSets(cover, space.owned(), false);

  const BlockMatrix shared =
      solveLocalProblems(interfaces,
                         {system, &level.elements, mass.diagonal.inverse, kLargestFront}, selection)
          .vectors;
  selection.fewest = std::min(selection.fewest, 1);
  BlockMatrix modes =
      stacked({shared, interiorModes(interiors, system, mass, selection)}, space.starts());
  std::vector<int> homes = lastSetOfNodes(modes.blocks, space);
  const Prolongator tentative = prolongatorFromFunctions(std::move(modes), space, system);
  const auto isInOne = [&](int node) { return cover.setsOfNode[node].size() == 1; };
  return {extendedInto(filtered(nodes, isInOne), tentative, space, system), {}, std::move(homes)};
}

}  // namespace MueLuAMGe
