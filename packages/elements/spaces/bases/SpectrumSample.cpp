#include "elements/spaces/bases/SpectrumSample.hpp"

#include <algorithm>
#include <cmath>

#include "elements/coarsening/SmootherDomains.hpp"

namespace MueLuAMGe {
namespace {

constexpr double kLow = 0.04;
constexpr double kNearlyNull = kLow / 100;

/// Evenly spread, and so few that their dense algebra is a small part of any set-up.
Agglomerates chooseSample(const Agglomerates& all, const BlockSystem& system) {
  constexpr int kFewest = 6;
  constexpr int kMost = 48;
  constexpr double kWorkPerNonzero = 3;
  constexpr double kGoldenStep = 0.6180339887498949;
  Agglomerates sample;
  double work = kWorkPerNonzero * static_cast<double>(system.scaled.nonzeros());
  for (int k = 0; k < std::min(kMost, all.size()) && (k < kFewest || work > 0); ++k) {
    const int patch = all.size() <= kMost
                          ? k
                          : static_cast<int>(std::fmod(0.5 + k * kGoldenStep, 1) * all.size());
    sample.append(all, patch);
    work -= std::pow(widthOf(all.nodes[patch], system.scaled), 3);
  }
  return sample;
}

/// How many domains hold a typical unknown.
double overlapOf(const Graph& domains, const NodeSpace& space) {
  double held = 0;
  for (const int node : domains.entries) held += node < space.owned() ? space.sizeOf(node) : 0;
  const std::vector<double> sums = space.comm().sum({held, 1.0 * space.ownedUnknowns()});
  return sums[0] / sums[1];
}

/// Stars where they hold more than their vertex, and else elements, unless those overlap so much
/// that a sweep would cost more than it gains.
void chooseSchwarz(SpectrumSample& sample, const LocalElements& elements) {
  constexpr double kLeastOverlap = 1.2;
  constexpr double kMostOverlap = 5;
  constexpr double kSmallPatch = 64;
  Graph domains = vertexStars(elements);
  double overlap = overlapOf(domains, elements.space);
  const bool onElements = overlap < kLeastOverlap;
  if (onElements) overlap = overlapOf(domains = elementDomains(elements), elements.space);
  if (overlap > kMostOverlap || overlap < kLeastOverlap) return;
  sample.schwarzDomains = std::move(domains);
  sample.finest.sweepFactor = onElements ? 2 : 1;
  sample.coarse.thresholdFactor = 0.5;
  // Fewer modes in return: by larger patches where those are cheap, and else by a lower threshold.
  if (sample.patchSize <= kSmallPatch) {
    sample.finest.extraRadius = 1;
  } else {
    sample.finest.thresholdFactor = 0.15;
  }
}

/// Beams and bars: a patch is little more than its rigid motions, and has few neighbours.
bool isFramework(const SpectrumSample& sample, const LocalElements& elements) {
  constexpr double kMostNodes = 2.2;
  const std::vector<double> sums = elements.space.comm().sum(
      {static_cast<double>(elements.nodes.entries.size()), 1.0 * elements.size()});
  return sums[0] <= kMostNodes * sums[1] && sample.nullShare > 0.05 &&
         sample.nullShare * sample.patchSize >= 3;
}

}  // namespace

SpectrumSample sampleSpectra(const Agglomerates& agglomerates, const BlockSystem& system,
                             const LocalElements* elements, std::vector<Vector> vectors) {
  constexpr int kFrontLimit = 100;
  const Agglomerates chosen = chooseSample(agglomerates, system);
  const LocalBases bases = solveLocalProblems(
      chosen, {system, elements, system.diagonal.inverse, kFrontLimit, std::move(vectors)},
      {kLow, 0, std::numeric_limits<int>::max()});
  const auto nulls = std::count_if(bases.eigenvalues.begin(), bases.eigenvalues.end(),
                                   [](double value) { return value < kNearlyNull; });
  double unknowns = 0;
  for (int patch = 0; patch < chosen.size(); ++patch)
    unknowns += widthOf(chosen.nodes[patch], system.scaled);
  const std::vector<double> sums =
      system.nodes.comm().sum({unknowns, static_cast<double>(bases.eigenvalues.size()),
                               static_cast<double>(nulls), 1.0 * chosen.size()});
  SpectrumSample sample;
  if (sums[0] == 0) return sample;
  sample.lowShare = sums[1] / sums[0];
  sample.nullShare = sums[2] / sums[0];
  sample.patchSize = sums[0] / sums[3];
  sample.isFramework = elements != nullptr && isFramework(sample, *elements);
  return sample;
}

void adaptToSpectra(SpectrumSample& sample, const LocalElements& elements) {
  if (sample.isFramework) {
    sample.finest.thresholdFactor = 0.25;
    sample.coarse = {1, 1, 3};
  } else if (sample.locks()) {
    chooseSchwarz(sample, elements);
  }
}

std::string describe(const SpectrumSample& sample) {
  const auto percent = [](double share) { return std::to_string(std::lround(100 * share)) + "%"; };
  if (sample.hasLargeKernel()) {
    return percent(sample.nullShare) +
           " of all directions are nearly null, as in edge or face elements and nearly "
           "incompressible solids";
  }
  return percent(sample.lowShare) +
         " of all directions have low energy, as in locking or strongly anisotropic elements";
}

}  // namespace MueLuAMGe
