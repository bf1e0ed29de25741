#include "elements/spaces/prolongators/CouplingSmoothing.hpp"

#include <numeric>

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

struct RowOfWeights {
  std::vector<int> columns;
  std::vector<double> values;
};

/// Appends a node's row of P, by a Jacobi step on its strong couplings, if it has any.
bool appendRow(int node, const PiecewiseFunctions& functions, const StrongCouplings& couplings,
               StrongCouplings::GroupSums& sums, RowOfWeights& row, ScalarRows& part) {
  using namespace Tuning::Plain;
  const int own = functions.aggregateOf[node];
  const Indices groups = sums.around(node);
  if (groups.size() == 0) return false;
  double total = couplings.excessOf(node);
  for (const int group : groups) total += sums[group];
  const double step =
      kStepInSolids + (kStepOnLines - kStepInSolids) * 2 / larger(2, sums.couplings());
  // In units of step / total, in which a neighbour's weight is its sum.
  const double ownWeight = (1 / step - 1) * total + sums[own];
  double largest = ownWeight;
  for (const int group : groups) largest = larger(largest, group >= 0 ? sums[group] : 0);
  const double least = (couplings.isFinest() ? kLeastWeight : kLeastCoarseWeight) * largest;
  int* column = row.columns.data();
  double* weight = row.values.data();
  column[0] = own;
  weight[0] = ownWeight;
  int count = 1;
  for (const int group : groups) {
    column[count] = group;
    count += static_cast<int>((weight[count] = sums[group]) >= least) &
             static_cast<int>(group >= 0) & static_cast<int>(group != own);
  }
  const double kept = std::accumulate(weight, weight + count, 0.0);
  const double lost = step * (couplings.excessOf(node) + sums[-1]);  // to the supports
  const double factor = couplings.smoothAt(node) * (total - lost) / (total * kept);
  for (int k = 0; k < count; ++k) {
    part.pattern.entries.push_back(column[k]);
    part.values.push_back(weight[k] * factor * functions.heights[column[k]]);
  }
  return true;
}

}  // namespace

Prolongator smoothAlongCouplings(const Prolongator& p, const BlockSystem& system,
                                 const StrongCouplings& couplings) {
  constexpr std::size_t kRoomPerRow = 6;
  PiecewiseFunctions functions = functionsOf(p, system.nodes, couplings);
  const auto fill = [&](Interval nodes, ScalarRows& part) {
    StrongCouplings::GroupSums sums(couplings, functions.aggregateOf, functions.coarse.size());
    const int room = longestRange(system.scaled.blocks.starts) + 2;
    RowOfWeights row{std::vector<int>(room), std::vector<double>(room)};
    part.values.reserve(kRoomPerRow * nodes.size());
    part.pattern.entries.reserve(part.values.capacity());
    for (int node = nodes.first; node < nodes.last; part.pattern.closeRow(), ++node) {
      const int own = functions.aggregateOf[node];
      // One that is alone may be so because its couplings mislead.
      if (own < 0 || (p.restriction.blocks[own].size() > 1 &&
                      appendRow(node, functions, couplings, sums, row, part)))
        continue;
      part.pattern.entries.push_back(own);
      part.values.push_back(couplings.smoothAt(node) * functions.heights[own]);
    }
  };
  const BlockMatrix rows =
      matrixByRows("smooth along couplings", system.nodes.ownedStarts(), functions.coarse.starts(),
                   workOf(system.scaled.blocks), fill);
  return {std::move(functions.coarse), transpose(rows)};
}

}  // namespace MueLuAMGe
