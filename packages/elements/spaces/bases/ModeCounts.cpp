#include "elements/spaces/bases/ModeCounts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Eigenvalues below this share of the largest are null.
constexpr double kNullShare = 1e-10;
/// Eigenvalues above this share of the largest equal it. A cut among them promises an exact solve,
/// which would outweigh any cost.
constexpr double kTopShare = 0.999;
/// The search ends where the coarse matrix would have this many times the fine one's entries.
constexpr double kMostGrowth = 9;
/// Beyond so many modes, an agglomerate must halve its unknowns. One of a few large elements would
/// otherwise keep nearly all, level after level.
constexpr double kAlwaysAffordable = 32;
constexpr int kAllModes = std::numeric_limits<int>::max();

/// The costs consider only counts below this.
double searchLimit(AgglomerateSize size, const ModeRule& rule) {
  const bool byOperator = rule.kind == ModeRule::Kind::operatorCost;
  const double share =
      std::min(1 - kNullShare, byOperator ? std::sqrt(kMostGrowth / size.elements) : 1);
  return std::min(share * size.unknowns, std::max(size.unknowns / 2, kAlwaysAffordable));
}

/// One over the work of a cycle, by (3.8) or (3.10).
double cyclesPerWork(int modes, AgglomerateSize size, const ModeRule& rule) {
  const double ratio = modes / size.unknowns;
  if (rule.kind == ModeRule::Kind::gridCost) return 1 - ratio;
  const double growth = ratio * ratio * size.elements;
  double cost = 1;
  for (int level = 1; level < rule.costLevels; ++level) cost = 1 + growth * cost;
  return 1 / cost;
}

/// The count from `fewest` on with the least μ, among those that make the coarse level smaller.
int minimizeMeasure(const std::vector<double>& spectrum, AgglomerateSize size, const ModeRule& rule,
                    int fewest) {
  const double top = spectrum.back();
  int best = fewest;
  double least = 0;
  for (int modes = fewest; modes < static_cast<int>(spectrum.size()); ++modes) {
    if (modes > rule.bounds.most || modes >= searchLimit(size, rule) ||
        spectrum[modes] >= kTopShare * top) {
      break;
    }
    const double accuracy = (top - spectrum[modes]) / (top + spectrum[modes]);
    const double logarithm = std::log(accuracy) * cyclesPerWork(modes, size, rule);
    if (logarithm >= least) continue;
    least = logarithm;
    best = modes;
  }
  return best;
}

/// Collective.
std::vector<AgglomerateSize> sizesOf(const Agglomerates& agglomerates, const NodeSpace& space) {
  std::vector<double> overlap(space.unknowns(), 0.0);
  for (const int node : agglomerates.nodes.entries) ++overlap[space.starts()[node]];
  const Vector shared = upload("overlap", overlap);
  const Halo halo(space);
  halo.accumulate(shared);
  halo.update(shared);
  overlap = download(shared);

  std::vector<AgglomerateSize> sizes(agglomerates.size(), {0, 0});
  for (int i = 0; i < agglomerates.size(); ++i) {
    for (const int node : agglomerates.nodes[i])
      sizes[i].unknowns += space.sizeOf(node) / overlap[space.starts()[node]];
    if (agglomerates.weights.empty()) {  // a matrix without elements
      sizes[i].elements = agglomerates.nodes[i].size();
      continue;
    }
    for (int k = agglomerates.elements.starts[i]; k < agglomerates.elements.starts[i + 1]; ++k)
      sizes[i].elements += agglomerates.weights[k];
  }
  return sizes;
}

int countBelowValue(const std::vector<double>& spectrum, double value) {
  return static_cast<int>(
      std::count_if(spectrum.begin(), spectrum.end(), [&](double x) { return x < value; }));
}

/// Of Neumann problems, as the lowest of their negatives. That is far cheaper than all eigenpairs.
std::vector<double> largestEigenvalues(Agglomerates agglomerates, const LocalProblems& problems) {
  for (double& weight : agglomerates.weights) weight = -weight;
  std::vector<double> values = solveLocalProblems(agglomerates, problems, {0, 1, 1}).eigenvalues;
  for (double& value : values) value = -value;
  return values;
}

/// Asks for the null modes, and all that the rule may keep or look at.
ModeSelection candidates(const std::vector<AgglomerateSize>& sizes, const std::vector<double>& tops,
                         const ModeRule& rule) {
  ModeSelection wanted{kNullShare, rule.bounds.fewest, kAllModes};
  for (const double top : tops) wanted.threshold = std::max(wanted.threshold, kNullShare * top);
  if (rule.kind == ModeRule::Kind::threshold) {
    wanted.threshold = std::max(wanted.threshold, rule.bounds.threshold);
  } else if (rule.kind != ModeRule::Kind::fixed) {
    for (const AgglomerateSize size : sizes)
      wanted.fewest =
          std::max(wanted.fewest, static_cast<int>(searchLimit(size, rule)) + 1 + rule.beyondNull);
  }
  return wanted;
}

}  // namespace

int nullity(const std::vector<double>& spectrum) {
  // The scaled diagonal is 1, so a spectrum that ends below the share is all rounding error.
  return spectrum.empty() || spectrum.back() < kNullShare
             ? static_cast<int>(spectrum.size())
             : countBelowValue(spectrum, kNullShare * spectrum.back());
}

int countModes(const std::vector<double>& spectrum, AgglomerateSize size, const ModeRule& rule) {
  if (spectrum.empty()) return 0;
  const int null = nullity(spectrum);
  const auto all = static_cast<int>(spectrum.size());
  int count = rule.bounds.fewest;
  if (rule.kind == ModeRule::Kind::threshold) {
    count = std::max(count, countBelowValue(spectrum, rule.bounds.threshold));
  } else if (rule.kind != ModeRule::Kind::fixed) {
    count = minimizeMeasure(spectrum, size, rule, std::max(count, null + rule.beyondNull));
  }
  return std::max(null, std::min({count, rule.bounds.most, all}));
}

int largestNullSpace(const LocalBases& bases) {
  int largest = 0;
  auto first = bases.eigenvalues.begin();
  for (const int count : bases.counts) {
    largest = std::max(largest, countBelowValue({first, first + count}, kNullShare));
    first += count;
  }
  return largest;
}

ChosenBases solveByRule(const Agglomerates& agglomerates, const LocalProblems& problems,
                        const ModeRule& rule) {
  const NodeSpace& space =
      problems.elements != nullptr ? problems.elements->space : problems.system.nodes;
  const std::vector<AgglomerateSize> sizes = sizesOf(agglomerates, space);
  const bool neumann = agglomerates.cores.has_value();
  const std::vector<double> tops =
      neumann ? largestEigenvalues(agglomerates, problems) : std::vector<double>();
  int largest = 0;
  const auto choose = [&](int agglomerate, std::vector<double> spectrum) {
    const auto found = static_cast<int>(spectrum.size());
    if (neumann) spectrum.push_back(tops[agglomerate]);
    largest = std::max(largest, std::min(found, nullity(spectrum)));
    return std::min(found, countModes(spectrum, sizes[agglomerate], rule));
  };
  LocalBases bases = solveLocalProblems(
      agglomerates, problems,
      neumann ? candidates(sizes, tops, rule) : ModeSelection{0, kAllModes, kAllModes}, choose);
  return {std::move(bases), static_cast<int>(space.comm().max(largest))};
}

}  // namespace MueLuAMGe
