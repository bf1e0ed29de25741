#include "elements/spaces/bases/SpectrumSample.hpp"

#include <algorithm>

#include "elements/coarsening/PatchElements.hpp"
#include "elements/coarsening/SmootherDomains.hpp"

namespace MueLuAMGe {
namespace {

/// Evenly spread over the aggregates.
Graph chooseSample(const Graph& all, double nonzeros, const BlockSystem& system) {
  using namespace Tuning::Sample;
  constexpr double kGoldenStep = 0.6180339887498949;
  Graph sample;
  double work = kWorkPerNonzero * nonzeros;
  for (int k = 0; k < std::min(kMost, all.size()) && (k < kFewest || work > 0); ++k) {
    const int patch = all.size() <= kMost
                          ? k
                          : static_cast<int>(std::fmod(0.5 + k * kGoldenStep, 1) * all.size());
    sample.appendRow(all[patch]);
    work -= std::pow(widthOf(all[patch], system.scaled), 3);
  }
  return sample;
}

/// How many domains hold a typical unknown.
double overlapOf(const Graph& domains, const NodeSpace& space) {
  double held = 0;
  for (const int node : domains.entries) held += space.sizeOf(node);
  const std::vector<double> sums = space.comm().sum({held, 1.0 * space.ownedUnknowns()});
  return sums[0] / sums[1];
}

bool isFramework(const SpectrumSample& sample, const LocalElements& elements) {
  using namespace Tuning::Regimes;
  const std::vector<double> sums = elements.space.comm().sum(
      {static_cast<double>(elements.nodes.entries.size()), 1.0 * elements.size()});
  return sums[0] <= kMostNodesOfBeams * sums[1] && sample.nullShare > kNullShareOfBeams &&
         sample.nullsOfPatch() >= kNullsOfBeams;
}

}  // namespace

SpectrumSample sampleSpectra(const Graph& aggregates, double nonzeros, const BlockSystem& system,
                             const LocalElements* elements, std::vector<Vector> vectors) {
  Agglomerates chosen{chooseSample(aggregates, nonzeros, system), {}, {}};
  if (elements != nullptr)
    chosen = withElements(std::move(chosen.nodes), *elements, Splitting::shared);
  const LocalBases bases = solveLocalProblems(
      chosen,
      {system, elements, system.diagonal.inverse, Tuning::Sample::kFrontSize, std::move(vectors)},
      {Tuning::Sample::kLow, 0, std::numeric_limits<int>::max()});
  const auto nulls =
      std::count_if(bases.eigenvalues.begin(), bases.eigenvalues.end(),
                    [](double value) { return value < Tuning::Sample::kNearlyNull; });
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

Regime regimeFor(const SpectrumSample& sample, const LocalElements& elements) {
  using namespace Tuning::Locking;
  if (sample.isFramework) return {false, Tuning::Framework::kFinest, Tuning::Framework::kCoarse};
  if (!sample.locks() || sample.patchSize <= kSmallPatch) return {};
  const double overlap = overlapOf(vertexStars(elements), elements.space);
  return overlap < kLeastOverlap || overlap > kMostOverlap ? Regime()
                                                           : Regime{true, kFinest, kCoarse};
}

}  // namespace MueLuAMGe
