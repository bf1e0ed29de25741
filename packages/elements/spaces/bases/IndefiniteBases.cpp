#include "elements/spaces/bases/IndefiniteBases.hpp"

#include <cmath>

#include "elements/coarsening/SmootherDomains.hpp"
#include "kernels/local/SmallestModes.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

class FunctionCollector {
 public:
  FunctionCollector(const Agglomerates& aggregates, const IndefiniteSystem& system,
                    const LocalElements* elements)
      : aggregates_(aggregates), system_(system), elements_(elements) {
    std::vector<double> scale = download(withGhosts(system.nodes, system.magnitudes));
    for (double& entry : scale) entry = 1 / std::sqrt(entry);
    scale_ = upload("scale", scale);
  }

  void addOnAggregates(const SpaceRecipe& space) {
    const auto length = static_cast<Offset>(scale_.size());
    const auto count = static_cast<int>(space.given.size());
    const Vector given = zeros<double>("given vectors", count * length);
    for (int v = 0; v < count; ++v) {
      combine(1, space.given[v], 0, slice(given, v * length, (v + 1) * length),
              system_.nodes.ownedUnknowns());
    }
    const PatchMatrix kind = !space.neumann         ? PatchMatrix::none
                             : elements_ != nullptr ? PatchMatrix::elements
                                                    : PatchMatrix::lumped;
    solve(aggregates_.nodes,
          {kind, system_.scaled, scale_,
           elements_ != nullptr ? elements_->matrices : ElementMatrices{}, given, count},
          space.neumann.value_or(ModeSelection{0, 0, 0}));
  }

  /// Element-free aggregates get no overlap, and are left out unless `all`.
  void addOnOverlaps(const SpaceRecipe& space, bool all) {
    NodeSpace columns = system_.nodes;
    const BlockMatrix matrix = withGhostRows(system_.scaled, system_.nodes, columns);
    Graph patches;
    Graph single;
    for (int i = 0; i < aggregates_.size(); ++i) {
      const Indices nodes = aggregates_.nodes[i];
      (nodes.size() > 1 ? patches : single).appendRow(nodes);
    }
    for (int layer = 0; layer < space.overlap; ++layer)
      patches = withNeighbours(patches, matrix, system_.nodes.size());
    for (int i = 0; all && i < single.size(); ++i) patches.appendRow(single[i]);
    solve(patches,
          {space.squared ? PatchMatrix::squared : PatchMatrix::block, matrix, scale_, {}, {}, 0},
          space.dirichlet.value());
  }

  BlockMatrix joined() const {
    BlockMatrix all = makeBlockMatrix(startsOf(heights_), system_.nodes.starts(), nodes_);
    Offset first = 0;
    for (const Vector& values : batches_) {
      const Offset last = first + static_cast<Offset>(values.size());
      Kokkos::deep_copy(slice(all.values, first, last), values);
      first = last;
    }
    return all;
  }

 private:
  void addElements(int aggregate, std::vector<int>& placeOfNode, PatchBatch& batch) const {
    int place = 0;
    for (const int node : aggregates_.nodes[aggregate]) {
      placeOfNode[node] = place;
      place += system_.nodes.sizeOf(node);
    }
    for (const int element : aggregates_.elements[aggregate])
      elements_->use(element, 1, placeOfNode, batch.elements);
    batch.useStarts.push_back(batch.elements.size());
  }

  void solve(const Graph& patches, const ModeSources& sources, ModeSelection selection) {
    constexpr Offset kRoomOfBatch = Offset{1} << (kRunsOnHost ? 20U : 25U);
    std::vector<int> placeOfNode(system_.nodes.size());
    for (int next = 0; next < patches.size();) {
      PatchBatch batch;
      for (Offset room = 0; next < patches.size() && room < kRoomOfBatch; ++next) {
        batch.nodes.appendRow(patches[next]);
        if (sources.kind == PatchMatrix::elements) addElements(next, placeOfNode, batch);
        const Offset size = widthOf(patches[next], sources.matrix);
        room += size * size;
      }
      if (sources.kind == PatchMatrix::squared)
        batch.reach = withNeighbours(batch.nodes, sources.matrix, sources.matrix.columnNodes());
      const BlockMatrix modes = smallestModes(batch, sources, selection);
      for (int i = 0; i < modes.rowNodes(); ++i) {
        heights_.push_back(modes.height(i));
        nodes_.appendRow(modes.blocks[i]);
      }
      batches_.push_back(modes.values);
    }
  }

  const Agglomerates& aggregates_;
  const IndefiniteSystem& system_;
  const LocalElements* elements_;
  Vector scale_;
  std::vector<int> heights_;
  Graph nodes_;
  std::vector<Vector> batches_;
};

}  // namespace

BlockMatrix coarseFunctions(const Agglomerates& aggregates, const IndefiniteSystem& system,
                            const LocalElements* elements, const SpaceRecipe& space) {
  FunctionCollector collector(aggregates, system, elements);
  const bool onAggregates = space.neumann || !space.given.empty();
  if (onAggregates) collector.addOnAggregates(space);
  if (space.dirichlet) collector.addOnOverlaps(space, !onAggregates);
  return collector.joined();
}

}  // namespace MueLuAMGe
