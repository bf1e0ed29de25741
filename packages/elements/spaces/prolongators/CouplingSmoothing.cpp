#include "elements/spaces/prolongators/CouplingSmoothing.hpp"

#include "elements/tuning/Tuning.hpp"
#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/ScalarRows.hpp"

namespace MueLuAMGe {
namespace {

/// The tentative P, by the fine nodes.
struct PiecewiseFunctions {
  NodeSpace coarse;
  std::vector<int> aggregateOf;  ///< with the ghosts
  std::vector<double> heights;   ///< of each aggregate's function, over the smooth vector
};

PiecewiseFunctions functionsOf(const Prolongator& p, const NodeSpace& fine,
                               const StrongCouplings& couplings) {
  const Graph& members = p.restriction.blocks;
  PiecewiseFunctions made{p.coarse, groupOfEach(members, fine.size()), {}};
  const HostArray<const double> values = onHost(p.restriction.values);
  made.heights.resize(members.size());
  for (int i = 0; i < members.size(); ++i) {
    if (members[i].size() > 0)
      made.heights[i] = values[members.starts[i]] / couplings.smoothAt(members[i][0]);
  }
  if (fine.comm().size() == 1) return made;
  struct Home {
    NodeId id;
    double height;
  };
  std::vector<Home> homes(fine.owned(), {{-1, 0}, 0});
  for (int node = 0; node < fine.owned(); ++node) {
    if (const int i = made.aggregateOf[node]; i >= 0)
      homes[node] = {p.coarse.idOf(i), made.heights[i]};
  }
  homes = withGhostNodes(fine, std::move(homes));
  for (int node = fine.owned(); node < fine.size(); ++node) {
    if (homes[node].id.rank < 0) continue;
    made.aggregateOf[node] = made.coarse.include(homes[node].id, 1);
    made.heights.resize(made.coarse.size());
    made.heights[made.aggregateOf[node]] = homes[node].height;
  }
  return made;
}

/// Appends a node's row of P: a Jacobi step on its strong couplings.
void appendRow(int node, const PiecewiseFunctions& functions, const StrongCouplings& couplings,
               StrongCouplings::GroupSums& sums, std::vector<int>& columns,
               std::vector<double>& values) {
  using namespace Tuning::Plain;
  const int own = functions.aggregateOf[node];
  const Indices groups = sums.around(node);
  double total = couplings.excessOf(node);
  for (const int group : groups) total += sums[group];
  const double step = groups.size() == 0 ? 0
                                         : kStepInSolids + (kStepOnLines - kStepInSolids) * 2 /
                                                               larger(2, sums.couplings());
  const double unit = step > 0 ? step / total : 0;
  const double ownWeight = 1 - step + unit * sums[own];
  const auto weightOf = [&](int group) {
    return group < 0 || group == own ? 0 : unit * sums[group];
  };
  double all = ownWeight;
  double largest = ownWeight;
  for (const int group : groups) {
    all += weightOf(group);
    largest = larger(largest, weightOf(group));
  }
  const std::size_t first = values.size();
  columns.push_back(own);
  values.push_back(ownWeight);
  double kept = ownWeight;
  for (const int group : groups) {
    if (weightOf(group) < (couplings.isFinest() ? kLeastWeight : kLeastCoarseWeight) * largest)
      continue;
    columns.push_back(group);
    values.push_back(weightOf(group));
    kept += weightOf(group);
  }
  const double factor = couplings.smoothAt(node) * all / kept;
  for (std::size_t k = first; k < values.size(); ++k)
    values[k] *= factor * functions.heights[columns[k]];
}

}  // namespace

Prolongator smoothAlongCouplings(const Prolongator& p, const BlockSystem& system,
                                 const StrongCouplings& couplings) {
  constexpr std::size_t kRoomPerRow = 6;
  PiecewiseFunctions functions = functionsOf(p, system.nodes, couplings);
  const auto fill = [&](Interval nodes, ScalarRows& part) {
    StrongCouplings::GroupSums sums(couplings, functions.aggregateOf, functions.coarse.size());
    part.values.reserve(kRoomPerRow * nodes.size());
    part.pattern.entries.reserve(part.values.capacity());
    for (int node = nodes.first; node < nodes.last; part.pattern.closeRow(), ++node) {
      const int own = functions.aggregateOf[node];
      if (own >= 0 && p.restriction.blocks[own].size() > 1) {
        appendRow(node, functions, couplings, sums, part.pattern.entries, part.values);
      } else if (own >= 0) {  // it may have been left alone since its couplings mislead
        part.pattern.entries.push_back(own);
        part.values.push_back(couplings.smoothAt(node) * functions.heights[own]);
      }
    }
  };
  const BlockMatrix rows =
      matrixByRows("smooth along couplings", system.nodes.ownedStarts(), functions.coarse.starts(),
                   workOf(system.scaled.blocks), fill);
  return {std::move(functions.coarse), transpose(rows)};
}

}  // namespace MueLuAMGe
