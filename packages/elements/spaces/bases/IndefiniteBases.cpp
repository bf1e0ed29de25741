#include "elements/spaces/bases/IndefiniteBases.hpp"

#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/local/SmallestModes.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {

BlockMatrix coarseFunctions(const Agglomerates& aggregates, const IndefiniteSystem& system,
                            const LocalElements* elements, const SpaceRecipe& space) {
  const Vector scale = withGhosts(system.nodes, system.magnitudes);
  inverseRoots(scale);
  std::vector<BlockMatrix> functions;
  const auto solve = [&](const Graph& patches, const ModeSources& sources,
                         ModeSelection selection) {
    constexpr Offset kRoomOfBatch = Offset{1} << (kRunsOnHost ? 20U : 25U);
    const BlockMatrix& matrix = sources.matrix;
    std::vector<int> placeOfNode(system.nodes.size());
    for (int next = 0; next < patches.size();) {
      ProjectionPlan batch;
      for (Offset room = 0; next < patches.size() && room < kRoomOfBatch; ++next) {
        if (sources.kind == PatchMatrix::elements) {
          addSum(*elements, aggregates, next, placeOfNode, batch);
        } else {
          batch.fineNodes.appendRow(patches[next]);
        }
        const Offset size = widthOf(patches[next], matrix);
        room += size * size;
      }
      if (sources.kind == PatchMatrix::squared)
        batch.coarseNodes = withNeighbours(batch.fineNodes, matrix, matrix.columnNodes());
      functions.push_back(smallestModes(batch, sources, selection));
      functions.back().columnStarts = std::vector<int>();  // too long to keep for every batch
    }
  };

  const bool onAggregates = space.neumann || !space.given.empty();
  if (onAggregates) {
    const PatchMatrix kind = !space.neumann        ? PatchMatrix::none
                             : elements != nullptr ? PatchMatrix::elements
                                                   : PatchMatrix::lumped;
    solve(aggregates.nodes,
          {kind, system.scaled, scale, elements != nullptr ? elements->matrices : ElementMatrices{},
           tableOf(space.given, system.nodes)},
          space.neumann.value_or(ModeSelection{0, 0, 0}));
  }
  if (space.dirichlet) {
    NodeSpace columns = system.nodes;
    const BlockMatrix matrix = withGhostRows(system.scaled, system.nodes, columns);
    Graph patches;
    Graph single;  // element-free aggregates, which get no overlap
    for (int i = 0; i < aggregates.size(); ++i)
      (aggregates.nodes[i].size() > 1 ? patches : single).appendRow(aggregates.nodes[i]);
    for (int layer = 0; layer < space.overlap; ++layer)
      patches = withNeighbours(patches, matrix, system.nodes.size());
    for (int i = 0; !onAggregates && i < single.size(); ++i) patches.appendRow(single[i]);
    solve(patches,
          {space.squared ? PatchMatrix::squared : PatchMatrix::block, matrix, scale, {}, {}},
          *space.dirichlet);
  }
  return stacked(functions, system.nodes.starts());
}

}  // namespace MueLuAMGe
