#include "elements/spaces/bases/CrowdedAggregates.hpp"

#include <map>

#include "elements/coarsening/aggregates/Matching.hpp"
#include "elements/level/WidenedRows.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "elements/tuning/Tuning.hpp"
#include "kernels/smoothing/DomainModes.hpp"

namespace MueLuAMGe {
namespace {

/// The aggregates with more modes below a threshold than that share of their unknowns.
std::vector<int> crowdedAggregates(const LocalBases& bases, const Graph& aggregates,
                                   const NodeSpace& space, double threshold, double share) {
  const std::vector<int> counts = bases.countsBelow(threshold, 1);
  std::vector<int> crowded;
  for (int i = 0; i < aggregates.size(); ++i) {
    if (counts[i] >
        std::max<double>(Tuning::Schwarz::kRigidMotions, share * space.unknownsIn(aggregates[i])))
      crowded.push_back(i);
  }
  return crowded;
}

/// Whether the modes that are needed exceed the budget, or pile up on a few aggregates, whose
/// coarse problems would then be huge however small their level is.
bool areTooMany(const LocalBases& bases, const Agglomerates& aggregates, const BlockSystem& system,
                const Budget& budget) {
  using namespace Tuning::Schwarz;
  const std::vector<int> needed = bases.countsBelow(budget.lowest, budget.fewest);
  double all = 0;
  double piled = 0;
  for (const int count : needed) all += std::pow(count, 2);
  for (const int i :
       crowdedAggregates(bases, aggregates.nodes, system.nodes, budget.lowest, kPiled))
    piled += std::pow(needed[i], 2);
  return system.nodes.comm().sum(piled - kShareOfPiles * all) > 0 ||
         expectedCoarseNonzeros(needed, aggregates, system) > budget.nonzeros;
}

Graph rowsAt(const Graph& graph, const std::vector<int>& rows) {
  Graph some;
  for (const int row : rows) some.appendRow(graph[row]);
  return some;
}

/// Those of the chosen aggregates, in batches that bound the memory.
LocalBases rankedBases(const LocalBases& bases, const std::vector<int>& chosen,
                       const Graph& aggregates, const BlockSystem& system, double threshold,
                       double& compliance) {
  using namespace Tuning::Schwarz;
  constexpr std::ptrdiff_t kBatch = kRunsOnHost ? 256 : 16384;
  const WidenedRows rows(system);
  std::vector<LocalBases> parts;
  for (auto first = chosen.begin(); first != chosen.end();) {
    const auto last = first + std::min(kBatch, chosen.end() - first);
    const std::vector<int> batch(std::exchange(first, last), last);
    const Graph nodes = rowsAt(aggregates, batch);
    LocalBases& part = parts.emplace_back(bases.dealtTo(nodes, batch));
    scaleColumns(part.vectors, system.diagonal.factor);
    const DomainLayout layout(withOverlap(nodes, rows.symmetric), rows.symmetric);
    compliance = std::max(
        compliance, rankBeyondDomains(part.vectors, part.eigenvalues, kThresholdFactor * threshold,
                                      layout, rows.symmetric, rows.magnitudes));
    for (double& value : part.eigenvalues) value /= kThresholdFactor;
    std::vector<int> counts = part.countsBelow(threshold, 1);
    const std::vector<int> usual = part.countsBelow(kUsualShare * threshold, 1);
    for (std::size_t k = 0; k < counts.size(); ++k) {
      if (usual[k] <= kRigidMotions) counts[k] = usual[k];
    }
    part.truncate(counts);
    scaleColumns(part.vectors, system.diagonal.inverse);
  }
  return concatenated(parts, bases.vectors.columnStarts);
}

/// The coarse nonzeros, where `others` counts the modes of the aggregates without a domain.
double budgetWithDomains(const LocalBases& bases, const std::vector<int>& others,
                         const Agglomerates& aggregates, const BlockSystem& system,
                         const Budget& budget) {
  using namespace Tuning::Schwarz;
  double unknowns = 0;
  for (int i = 0; i < aggregates.size(); ++i)
    unknowns += others[i] == 0 ? system.nodes.unknownsIn(aggregates.nodes[i]) : 0;
  unknowns = system.nodes.comm().sum(unknowns);
  const double rest = std::min(budget.nonzeros, expectedCoarseNonzeros(others, aggregates, system));
  const std::vector<int> usual = bases.countsBelow(kUsualShare * budget.highest, budget.fewest);
  const double wanted =
      std::clamp(expectedCoarseNonzeros(usual, aggregates, system),
                 rest + kCheapPerUnknown * unknowns, rest + kMostPerUnknown * unknowns);
  return std::min(std::max(wanted, kLeastOfBudget * budget.nonzeros),
                  kMostOfBudget * budget.nonzeros);
}

/// Neighbouring domains are solved as one: they then overlap less, and converge faster. Each has so
/// many unknowns with its overlap.
Graph mergedDomains(const Graph& domains, const std::vector<double>& widened,
                    const BlockSystem& system) {
  using namespace Tuning::Schwarz;
  const std::vector<int> domainOf = groupOfEach(domains, system.nodes.size());
  WeightedGraph contacts;
  std::vector<int> sizes;
  for (int i = 0; i < domains.size(); contacts.edges.closeRow(), ++i) {
    sizes.push_back(system.nodes.unknownsIn(domains[i]));
    std::map<int, double> couplings;
    for (const int node : domains[i]) {
      for (const int other : system.scaled.blocks[node]) {
        if (domainOf[other] >= 0 && domainOf[other] != i) ++couplings[domainOf[other]];
      }
    }
    for (const auto& [other, count] : couplings) {
      contacts.edges.entries.push_back(other);
      contacts.weights.push_back(count);
    }
  }
  Matching matching(std::move(contacts), std::move(sizes));
  for (int pass = 0; pass < kMergers; ++pass) {
    const std::vector<double> bounds = matching.groups().sums(widened);
    matching.pass(kLargestMerged, [&](int a, int b, double weight) {
      return bounds[a] + bounds[b] <= kMostPatchUnknowns ? 1 / weight : HUGE_VAL;
    });
  }
  return multiply(matching.groups().members(), domains, system.nodes.size());
}

}  // namespace

Domains leaveModesToDomains(LocalBases& bases, const Agglomerates& aggregates,
                            const BlockSystem& system, Budget& budget) {
  using namespace Tuning::Schwarz;
  const NodeSpace& space = system.nodes;
  const Communicator& comm = space.comm();
  std::vector<int> chosen =
      crowdedAggregates(bases, aggregates.nodes, space, budget.highest, kCrowded);
  if (!comm.any(!chosen.empty()) || !areTooMany(bases, aggregates, system, budget))
    chosen = crowdedAggregates(bases, aggregates.nodes, space, kPenaltyEnergy, kPiled);
  const Graph widened =
      withNeighbours(rowsAt(aggregates.nodes, chosen), system.scaled, space.size());
  std::vector<int> fitting;
  std::vector<double> sizes;
  for (int k = 0; k < widened.size(); ++k) {
    const Indices own = aggregates.nodes[chosen[k]];
    const auto isInHub = [&](int node) { return isHub(system.scaled.blocks, node); };
    if (space.unknownsIn(widened[k]) > kLargestOverlapping ||
        std::any_of(own.begin(), own.end(), isInHub))
      continue;
    fitting.push_back(chosen[k]);
    sizes.push_back(space.unknownsIn(widened[k]));
  }
  if (!comm.any(!fitting.empty())) return {};

  double compliance = 0;
  const LocalBases ranked =
      rankedBases(bases, fitting, aggregates.nodes, system, budget.highest, compliance);
  std::vector<int> kinds = diagonalGraph(aggregates.size()).entries;
  std::vector<int> others = bases.counts;
  for (int k = 0; k < static_cast<int>(fitting.size()); ++k) {
    kinds[fitting[k]] = aggregates.size() + k;
    others[fitting[k]] = 0;
  }
  bases.truncate(others);
  // The threshold may now fall further, but not for these.
  budget.lowest *= kDeeperCut;
  for (double& value : bases.eigenvalues) value *= kDeeperCut;
  bases =
      concatenated({bases, ranked}, bases.vectors.columnStarts).dealtTo(aggregates.nodes, kinds);

  const Graph nodes = rowsAt(aggregates.nodes, fitting);
  budget.nonzeros = budgetWithDomains(bases, others, aggregates, system, budget);
  const bool isSoft = compliance > kMostComplianceInSingle ||
                      !crowdedAggregates(ranked, nodes, space, kSoftInSingle, 0).empty();
  return {mergedDomains(nodes, sizes, system), comm.any(isSoft)};
}

}  // namespace MueLuAMGe
