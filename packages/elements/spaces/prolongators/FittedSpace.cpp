#include <algorithm>

#include "elements/spaces/prolongators/CoarseUnknowns.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/local/EnergyMinimization.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// Bounds the lists of one batch.
constexpr std::size_t kFittingBatchEntries = std::size_t{1} << (kRunsOnHost ? 18U : 23U);

/// A node interpolates from the sets that bound its own, unless all of its unknowns are coarse.
Graph patternOfRows(const IntersectionSets& sets, const CoarseUnknowns& chosen,
                    const NodeSpace& space) {
  Graph pattern;
  for (int node = 0; node < space.size(); pattern.closeRow(), ++node) {
    const int set = sets.setOfNode[node];
    if (set < 0) continue;
    const bool allCoarse = std::all_of(chosen.isCoarse.begin() + space.starts()[node],
                                       chosen.isCoarse.begin() + space.starts()[node + 1],
                                       [](bool isCoarse) { return isCoarse; });
    for (const int bound : sets.bounds[set]) {
      if (chosen.nodeOfSet[bound] >= 0 && (bound == set || !allCoarse))
        pattern.entries.push_back(chosen.nodeOfSet[bound]);
    }
  }
  return sortedRows(std::move(pattern));
}

class FittingPlanner {
 public:
  FittingPlanner(const PartitionedLevel& level, const IntersectionSets& sets,
                 const CoarseUnknowns& chosen)
      : level_(level),
        space_(level.elements.space),
        sets_(sets),
        chosen_(chosen),
        weights_(sharesByNorm(level.elements, level.agglomerates)),
        placeOfNode_(space_.size()),
        placeOfUnknown_(space_.unknowns()),
        supportOfNode_(chosen.coarse.size()) {}

  /// Returns false, and adds nothing, if the agglomerate has no coarse unknown.
  bool add(int agglomerate, EnergyPlan& plan) {
    std::vector<int> columns;
    for (const int set : sets_.ofAgglomerate[agglomerate]) {
      if (chosen_.nodeOfSet[set] >= 0) columns.push_back(chosen_.nodeOfSet[set]);
    }
    if (columns.empty()) return false;
    std::sort(columns.begin(), columns.end());
    const Graph& nodes = level_.agglomerates.nodes;
    addSum(level_.elements, level_.agglomerates, agglomerate, placeOfNode_, plan.patches);
    plan.weights.insert(plan.weights.end(), weights_.begin() + nodes.starts[agglomerate],
                        weights_.begin() + nodes.starts[agglomerate + 1]);
    orderFineUnknowns(nodes[agglomerate], plan);
    for (const int node : columns) {
      plan.patches.coarseNodes.entries.push_back(node);
      for (int i = chosen_.coarse.starts()[node]; i < chosen_.coarse.starts()[node + 1]; ++i)
        plan.order.entries.push_back(placeOfUnknown_[chosen_.fineOf[i]]);
      plan.supports.appendRow(std::exchange(supportOfNode_[node], {}));
    }
    plan.patches.coarseNodes.closeRow();
    plan.order.closeRow();
    return true;
  }

 private:
  void orderFineUnknowns(Indices nodes, EnergyPlan& plan) {
    std::vector<int>& order = plan.order.entries;
    std::vector<int> outer;
    int place = 0;
    for (const int node : nodes) {
      const int set = sets_.setOfNode[node];
      for (int i = space_.starts()[node]; i < space_.starts()[node + 1]; ++i, ++place) {
        placeOfUnknown_[i] = place;
        if (chosen_.isCoarse[i]) continue;
        if (sets_.agglomerates[set].size() == 1) {
          order.push_back(place);
          continue;
        }
        for (const int bound : sets_.bounds[set]) {
          if (chosen_.nodeOfSet[bound] >= 0)
            supportOfNode_[chosen_.nodeOfSet[bound]].push_back(static_cast<int>(outer.size()));
        }
        outer.push_back(place);
      }
    }
    plan.inner.push_back(static_cast<int>(order.size()) - plan.order.starts.back());
    order.insert(order.end(), outer.begin(), outer.end());
  }

  const PartitionedLevel& level_;
  const NodeSpace& space_;
  const IntersectionSets& sets_;
  const CoarseUnknowns& chosen_;
  std::vector<double> weights_;
  std::vector<int> placeOfNode_;
  std::vector<int> placeOfUnknown_;
  std::vector<std::vector<int>> supportOfNode_;  ///< of the agglomerate in the making
};

/// The coarse node of each owned node's own set, or else of one that bounds it.
std::vector<int> homesInSets(const IntersectionSets& sets, const CoarseUnknowns& chosen,
                             const BlockMatrix& rows) {
  std::vector<int> homes(rows.rowNodes(), -1);
  for (int node = 0; node < rows.rowNodes(); ++node) {
    if (sets.setOfNode[node] >= 0) homes[node] = chosen.nodeOfSet[sets.setOfNode[node]];
    if (homes[node] < 0 && rows.blocks[node].size() > 0) homes[node] = rows.blocks[node][0];
  }
  return homes;
}

}  // namespace

CoarseBasis fittedSpace(const PartitionedLevel& level, const std::vector<Vector>& vectors,
                        const FittingRule& rule) {
  const NodeSpace& space = level.elements.space;
  const IntersectionSets sets(level.agglomerates.nodes, space);
  const VectorTable table = tableOf(vectors, space);
  const CoarseUnknowns chosen(level, sets, table, rule);
  BlockMatrix rows =
      makeBlockMatrix(space.starts(), chosen.coarse.starts(), patternOfRows(sets, chosen, space));
  Kokkos::deep_copy(rows.values, 0.0);

  FittingPlanner planner(level, sets, chosen);
  CoarseBasis result{{chosen.coarse, {}}, {}, {}};
  for (int next = 0; next < level.agglomerates.size();) {
    EnergyPlan plan;
    for (; next < level.agglomerates.size() && plan.supports.entries.size() < kFittingBatchEntries;
         ++next)
      result.uncovered += planner.add(next, plan) ? 0 : 1;
    minimizeEnergy(plan, level.elements.matrices, table, rule.tolerance, rows);
  }
  rows = sumAtOwners(std::move(rows), space, result.p.coarse);
  result.homes = homesInSets(sets, chosen, rows);
  result.p.restriction = transpose(rows);
  rows = {};
  scaleColumns(result.p.restriction, level.system.diagonal.factor);

  const Array<const int> fineOf = borrow(chosen.fineOf.data(), chosen.coarse.ownedUnknowns());
  for (Offset k = 0; k < table.count; ++k) {
    result.vectors.push_back(uninitialized<double>("coarse vector", fineOf.size()));
    gather(table.vector(k), fineOf, result.vectors.back());
  }
  Kokkos::fence();
  return result;
}

}  // namespace MueLuAMGe
