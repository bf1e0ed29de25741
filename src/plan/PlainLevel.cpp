#include "plan/PlainLevel.hpp"

#include <numeric>

#include "elements/spaces/bases/LocalBases.hpp"
#include "kernels/Region.hpp"
#include "kernels/local/VectorSpans.hpp"

namespace MueLuAMGe {

PlainLevel::PlainLevel(std::shared_ptr<const BlockSystem> system, std::vector<Vector> vectors,
                       Place place)
    : system_(std::move(system)),
      vectors_(std::move(vectors)),
      place_(place),
      couplings_(*system_, vectors_, place == Place::finest) {}

std::shared_ptr<const SplitMatrix> PlainLevel::splitMatrix(Precision precision) const {
  const Region region("BlockSmootherFactory");
  if (split_ == nullptr || split_->precision() != precision)
    split_ = std::make_shared<const SplitMatrix>(*system_, precision);
  return split_;
}

PlainLevel::Noise PlainLevel::relaxedNoise() const {
  const auto matrix = splitMatrix(Precision::single);
  const Vector x = matrix->newVector();
  const Vector zero = matrix->newVector();
  const Vector product = matrix->newVector();
  fillWithNoise(x, matrix->size(), scramble(system_->nodes.comm().rank()));
  combine(std::sqrt(3.0), x, 0, x, matrix->size());  // for a variance of 1
  matrix->updateGhosts(x);
  matrix->upper().multiply(1, x, 0, product);
  for (int sweep = 1; sweep < Tuning::Plain::kSweeps; ++sweep)
    matrix->sweepBothWays(zero, product, x);
  const Vector before = copyOf(x);
  matrix->sweepBothWays(zero, product, x);
  return {before, x};
}

std::optional<Graph> PlainLevel::withoutFailures(const Graph& aggregates,
                                                 const Noise& relaxed) const {
  using namespace Tuning::Plain;
  const NodeSpace& nodes = system_->nodes;
  const VectorSpans spans = spansOn(aggregates, nodes.starts(), tableOf(vectors_, nodes));
  const std::vector<double> before = distancesFromSpans(spans, relaxed.before);
  const std::vector<double> left = distancesFromSpans(spans, relaxed.last);
  Graph kept;
  double failed = 0;
  for (int i = 0; i < aggregates.size(); ++i) {
    if (left[i] <= larger(kMostLeft, kLasting * before[i])) {
      kept.appendRow(aggregates[i]);
      continue;
    }
    failed += nodes.unknownsIn(aggregates[i]);
    for (const int& node : aggregates[i]) kept.appendRow(Indices{&node, &node + 1});
  }
  const std::vector<double> sums = nodes.comm().sum(
      {1.0 * nodes.ownedUnknowns(), failed, std::accumulate(left.begin(), left.end(), 0.0)});
  hasFailures_ = sums[1] > 0;
  if (sums[1] > (couplings_.isFinest() ? kShareOfFailures : kCoarseShareOfFailures) * sums[0] ||
      (!couplings_.followsDirections() && sums[2] > kMostLeftPerUnknown * sums[0]))
    return std::nullopt;
  return kept;
}

std::optional<Graph> PlainLevel::testedAggregates() const {
  const Region region("test of aggregates");
  if (!couplings_.isScalar() && couplings_.isFinest() && couplings_.hasStiffParts())
    return std::nullopt;
  const bool isSure =
      couplings_.isScalar() && (place_ == Place::coarse || !couplings_.hasPositiveEntries());
  const Noise relaxed = isSure ? Noise() : relaxedNoise();
  if (!isSure && couplings_.followsDirections() && couplings_.isFinest() &&
      couplings_.overstate(relaxed.last))
    return std::nullopt;
  const Graph made = couplings_.aggregates();
  const NodeSpace& nodes = system_->nodes;
  if (nodes.comm().sum(Tuning::Plain::kLeastCoarsening * made.size() - nodes.owned()) > 0)
    return std::nullopt;
  return isSure ? made : withoutFailures(made, relaxed);
}

const std::optional<Graph>& PlainLevel::aggregates() const {
  if (!aggregates_) aggregates_ = testedAggregates();
  return *aggregates_;
}

}  // namespace MueLuAMGe
