#include "elements/spaces/bases/ComplexityBudget.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe {
namespace {

constexpr int kCandidateThresholds = 64;
constexpr int kSampledAgglomerates = 400;

/// Two smoothed basis functions are coupled if their agglomerates lie within three steps.
constexpr int kCouplingDistance = 3;

struct CouplingSample {
  std::vector<int> agglomerates;
  Graph coupled;
  /// How many agglomerates each sampled one stands for, raised by the share of the nodes around it
  /// that belong to other ranks, whose modes are unknown here.
  std::vector<double> weights;
};

CouplingSample sampleCouplings(const Agglomerates& agglomerates, const BlockSystem& system) {
  const int owned = system.nodes.owned();
  CouplingSample sample;
  Graph reach;
  const double share =
      std::min(1.0, static_cast<double>(kSampledAgglomerates) / std::max(1, agglomerates.size()));
  for (int i = 0; i < agglomerates.size(); ++i) {
    if (std::abs(noise(i)) > share) continue;
    sample.agglomerates.push_back(i);
    reach.appendRow(agglomerates.nodes[i]);
  }
  const auto isOwned = [&](int node) { return node < owned; };
  reach = filtered(reach, isOwned);
  sample.weights.assign(reach.size(),
                        static_cast<double>(agglomerates.size()) / std::max(1, reach.size()));
  for (int step = 0; step < kCouplingDistance; ++step) {
    const Graph wider = multiply(reach, system.scaled.blocks, system.nodes.size());
    reach = filtered(wider, isOwned);
    for (int i = 0; i < wider.size(); ++i) {
      sample.weights[i] *= static_cast<double>(wider[i].size()) / std::max(1, reach[i].size());
    }
  }
  Graph ownedNodes = agglomerates.nodes;
  for (int& node : ownedNodes.entries) node = node < owned ? node : -1;
  sample.coupled = multiply(reach, transpose(ownedNodes, owned), agglomerates.size());
  return sample;
}

std::vector<int> countsBelow(const LocalBases& bases, double threshold, int fewest) {
  std::vector<int> counts;
  counts.reserve(bases.counts.size());
  auto first = bases.eigenvalues.begin();
  for (const int count : bases.counts) {
    const auto below = static_cast<int>(std::lower_bound(first, first + count, threshold) - first);
    counts.push_back(std::min(count, std::max(below, fewest)));
    first += count;
  }
  return counts;
}

double expectedNonzeros(const CouplingSample& sample, const std::vector<int>& counts) {
  double nonzeros = 0;
  double sampledModes = 0;
  for (int i = 0; i < sample.coupled.size(); ++i) {
    double width = 0;
    for (const int other : sample.coupled[i]) width += counts[other];
    nonzeros += sample.weights[i] * counts[sample.agglomerates[i]] * width;
    sampledModes += counts[sample.agglomerates[i]];
  }
  // The number of rows is known exactly, so only their length is taken from the sample.
  double modes = 0;
  for (const int count : counts) modes += count;
  const double sampledShare =
      static_cast<double>(sample.coupled.size()) / std::max<std::size_t>(1, counts.size());
  return sampledModes > 0 ? nonzeros * modes * sampledShare / sampledModes : 0;
}

}  // namespace

double fitToBudget(LocalBases& bases, const Agglomerates& agglomerates, const BlockSystem& system,
                   const Budget& budget) {
  const CouplingSample sample = sampleCouplings(agglomerates, system);
  const auto candidate = [&](int i) {
    return budget.highest *
           std::pow(budget.lowest / budget.highest, static_cast<double>(i) / kCandidateThresholds);
  };
  const auto fits = [&](const std::vector<int>& counts) {
    return system.nodes.comm().sum(expectedNonzeros(sample, counts)) <= budget.nonzeros;
  };
  if (budget.lowest >= budget.highest || fits(bases.counts)) return budget.highest;
  int tooHigh = 0;
  int lowEnough = kCandidateThresholds;
  while (lowEnough - tooHigh > 1) {
    const int middle = (tooHigh + lowEnough) / 2;
    (fits(countsBelow(bases, candidate(middle), budget.fewest)) ? lowEnough : tooHigh) = middle;
  }
  bases.truncate(countsBelow(bases, candidate(lowEnough), budget.fewest));
  return candidate(lowEnough);
}

}  // namespace MueLuAMGe
