#include "elements/spaces/bases/ComplexityBudget.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "elements/tuning/Tuning.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kSteps = 64;
/// Below this, eigenvalues tell null modes apart by rounding alone.
constexpr double kRoundingThreshold = 1e-8;

/// Two smoothed basis functions are coupled if their agglomerates lie within three steps.
constexpr int kCouplingDistance = 3;
/// The same for the functions on a partition of the elements, which are not smoothed.
constexpr int kDistanceOfParts = 1;

/// At a flat boundary, one step misses a third of the nodes, and three nearly half.
constexpr double kPowerOfOneStep = 1.5;

struct CouplingSample {
  std::vector<int> agglomerates;
  Graph coupled;
  /// How many agglomerates each sampled one stands for, raised by the share of the nodes around it
  /// that belong to other ranks, whose modes are unknown here.
  std::vector<double> weights;
};

CouplingSample sampleCouplings(const Agglomerates& agglomerates, const BlockSystem& system,
                               double count) {
  const int owned = system.nodes.owned();
  CouplingSample sample;
  Graph reach;
  const double share = std::min(1.0, count / std::max(1, agglomerates.size()));
  for (int i = 0; i < agglomerates.size(); ++i) {
    if (std::abs(noise(i)) > share) continue;
    sample.agglomerates.push_back(i);
    reach.appendRow(agglomerates.nodes[i]);
  }
  const auto isOwned = [&](int node) { return node < owned; };
  reach = filtered(reach, isOwned);
  const double each = static_cast<double>(agglomerates.size()) / std::max(1, reach.size());
  sample.weights.assign(reach.size(), each);
  for (int step = 0; step < (agglomerates.cores ? kDistanceOfParts : kCouplingDistance); ++step) {
    const Graph wider = multiply(reach, system.scaled.blocks, system.nodes.size());
    reach = filtered(wider, isOwned);
    for (int i = 0; i < wider.size(); ++i) {
      const double ratio = static_cast<double>(wider[i].size()) / std::max(1, reach[i].size());
      sample.weights[i] = std::max(sample.weights[i], each * std::pow(ratio, kPowerOfOneStep));
    }
  }
  sample.coupled = multiply(reach, transpose(agglomerates.nodes, owned), agglomerates.size());
  return sample;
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
  const double modes = std::accumulate(counts.begin(), counts.end(), 0.0);
  const double sampledShare =
      static_cast<double>(sample.coupled.size()) / std::max<std::size_t>(1, counts.size());
  return sampledModes > 0 ? nonzeros * modes * sampledShare / sampledModes : 0;
}

/// The first step from 0 at which the nonzeros of all ranks are within `room`, or else the last. It
/// tries several steps to a sum, since sums over many ranks are slow.
template <class Nonzeros>
int firstFittingStep(const Communicator& comm, double room, const Nonzeros& nonzerosAt) {
  constexpr int kTries = 8;
  static_assert(kTries * kTries == kSteps);
  const auto firstFitting = [&](int first, int stride) {
    std::vector<double> sums(kTries);
    for (int k = 0; k < kTries; ++k) sums[k] = nonzerosAt(first + k * stride);
    sums = comm.sum(sums);
    const auto fitting =
        std::find_if(sums.begin(), sums.end(), [&](double sum) { return sum <= room; });
    return first + stride * static_cast<int>(fitting - sums.begin());
  };
  const int rough = firstFitting(0, kTries);
  return rough == 0 ? 0 : std::min(rough, firstFitting(rough - kTries + 1, 1));
}

/// A share of each count that falls with the step, rounded at random. Until the last step, every
/// agglomerate keeps its lowest mode.
std::vector<int> shareOfEach(std::vector<int> counts, int step) {
  const double share = 1 - static_cast<double>(step) / kSteps;
  const bool keepsOne = step < kSteps;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const auto rounded = static_cast<int>(share * counts[i] + std::abs(noise(i + counts.size())));
    counts[i] = std::min(counts[i], std::max(rounded, keepsOne ? 1 : 0));
  }
  return counts;
}

}  // namespace

double expectedCoarseNonzeros(const std::vector<int>& counts, const Agglomerates& agglomerates,
                              const BlockSystem& system) {
  return system.nodes.comm().sum(
      expectedNonzeros(sampleCouplings(agglomerates, system, Tuning::Budget::kFineSample), counts));
}

BudgetOutcome fitToBudget(LocalBases& bases, const Agglomerates& agglomerates,
                          const BlockSystem& system, const Budget& budget) {
  const Communicator& comm = system.nodes.comm();
  const auto fitsWith = [&](const CouplingSample& sample, double margin) {
    const double infinity = std::numeric_limits<double>::infinity();
    const double expected = expectedNonzeros(sample, bases.counts);
    const bool isBlind = margin > 1 && expected == 0 && bases.vectors.rowNodes() > 0;
    return margin * comm.sum(isBlind ? infinity : expected) <=
           std::min(budget.nonzeros, budget.limit);
  };
  using namespace Tuning::Budget;
  if (fitsWith(sampleCouplings(agglomerates, system, kRoughSample), kErrorOfRoughSample))
    return {budget.highest};
  const CouplingSample sample = sampleCouplings(agglomerates, system, kFineSample);
  if (fitsWith(sample, 1)) return {budget.highest};
  // Lowers the threshold from one bound towards another until the modes below it fit.
  const auto lowerUntil = [&](double room, double from, double to) {
    const auto at = [&](int step) {
      return to < from ? from * std::pow(to / from, 1.0 * step / kSteps) : from;
    };
    return at(firstFittingStep(comm, room, [&](int step) {
      return expectedNonzeros(sample, bases.countsBelow(at(step), budget.fewest));
    }));
  };
  const double wanted =
      lowerUntil(std::min(budget.nonzeros, budget.limit), budget.highest, budget.lowest);
  const double threshold = lowerUntil(budget.limit, wanted, kRoundingThreshold);
  const std::vector<int> counts = bases.countsBelow(threshold, budget.fewest);
  const auto nonzerosAt = [&](int step) {
    return expectedNonzeros(sample, shareOfEach(counts, step));
  };
  int cut = firstFittingStep(comm, budget.limit, nonzerosAt);
  if (cut == kSteps) {
    // Only what is certain counts here: on scattered rows, the guess for other ranks is far too
    // high.
    CouplingSample own = sample;
    own.weights.assign(own.weights.size(),
                       1.0 * agglomerates.size() / std::max(1, own.coupled.size()));
    if (comm.sum(expectedNonzeros(own, shareOfEach(counts, cut - 1))) <= budget.lastResort) --cut;
  }
  const auto total = [&](const std::vector<int>& modes) {
    return comm.sum(std::accumulate(modes.begin(), modes.end(), 0.0));
  };
  const double needed = total(bases.countsBelow(wanted, budget.fewest));
  bases.truncate(shareOfEach(counts, cut));
  return {threshold, needed > 0 ? total(bases.counts) / needed : 1};
}

}  // namespace MueLuAMGe
