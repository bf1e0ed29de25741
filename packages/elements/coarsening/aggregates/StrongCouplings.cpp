#include "elements/coarsening/aggregates/StrongCouplings.hpp"

#include <cmath>
#include <numeric>

#include "kernels/sparse/GraphLoops.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {

namespace {

/// Minus the root mean square of the rows of each block, but 1 for the identity on the diagonal.
HostArray<const double> sizesOfBlocks(const BlockMatrix& matrix) {
  const BlockView view(matrix);
  const Vector sizes = uninitialized<double>("sizes of blocks", matrix.blocks.entries.size());
  Kokkos::parallel_for(
      "MueLuAMGe::sizes of blocks", Range(0, matrix.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = view.height(node);
        const double* value = view.panel(node);
        for (int b = view.blockStarts(node); b < view.blockStarts(node + 1); ++b) {
          double squares = 0;
          for (const double* end = value + Offset{height} * view.width(view.columns(b));
               value != end; ++value)
            squares += *value * *value;
          sizes(b) = view.columns(b) == node ? 1 : -std::sqrt(squares / height);
        }
      });
  const HostArray<double> copy(Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::sizes"),
                               sizes.size());
  Kokkos::deep_copy(copy, sizes);
  return copy;
}

/// On each node, with each vector of unit length.
std::vector<double> sizesOfVectors(const std::vector<Vector>& vectors, const NodeSpace& nodes) {
  std::vector<double> sizes(nodes.owned(), 0.0);
  for (const Vector& vector : vectors) {
    const double length = nodes.comm().sum(dot(vector, vector, nodes.ownedUnknowns()));
    const HostArray<const double> entries = onHost(vector);
    for (int node = 0; node < nodes.owned() && length > 0; ++node) {
      for (int i = nodes.starts()[node]; i < nodes.starts()[node + 1]; ++i)
        sizes[node] += entries[i] * entries[i] / length;
    }
  }
  for (double& size : sizes) size = std::sqrt(size);
  return sizes;
}

}  // namespace

StrongCouplings::StrongCouplings(const BlockSystem& system, const std::vector<Vector>& vectors,
                                 bool isFinest)
    : nodes_(system.nodes),
      starts_(system.scaled.blocks.starts.data()),
      columns_(system.scaled.blocks.entries.data()),
      longestRow_(longestRange(system.scaled.blocks.starts)),
      isScalar_(vectors.size() == 1 && !nodes_.comm().any(!system.scaled.hasUnitRows())),
      values_(isScalar_ ? onHost(system.scaled.values) : sizesOfBlocks(system.scaled)),
      smooth_(withGhostNodes(nodes_,
                             isScalar_ ? download(vectors[0]) : sizesOfVectors(vectors, nodes_))),
      bars_(nodes_.owned()),
      excess_(nodes_.owned()),
      isFinest_(isFinest) {
  using namespace Tuning::Plain;
  const std::vector<double> size =
      nodes_.comm().sum({1.0 * nodes_.owned(), 1.0 * starts_[nodes_.owned()]});
  isOfHighOrder_ = isScalar_ && isFinest && size[1] > kRowOfHighOrder * size[0];
  Strength rule = isFinest ? kBlocks : kCoarseBlocks;
  if (isScalar_) rule = isFinest ? kLowOrder : kCoarse;
  if (isOfHighOrder_) rule = kHighOrder;
  const auto judgeRow = [&](int node) {
    prefetchAfter(node);
    double sum = 0;
    double sizes = 0;
    double strongest = 0;
    for (int k = starts_[node], end = starts_[node + 1]; k < end; ++k) {
      const double entry = strength(node, k);
      sum += entry;
      sizes += std::abs(entry);
      strongest = larger(strongest, entry);
    }
    const double diagonal = smooth_[node] * smooth_[node];
    const double negative = (sizes + sum) / 2;
    const double positive = larger(0.0, sizes - negative - diagonal);
    excess_[node] = larger(0.0, -sum);
    bars_[node] = HUGE_VAL;
    if (diagonal >= kDominance * (negative + positive)) return false;
    const double share = rule.share + rule.moreIfPositive * smaller(1.0, positive / negative);
    bars_[node] = larger(share * strongest, std::numeric_limits<double>::min());
    return positive > kHarmlessPositive * negative;
  };
  hasPositiveEntries_ = nodes_.comm().any(
      hostMax("judge couplings", nodes_.owned(), workOf(system.scaled.blocks), judgeRow) > 0);
  bars_ = withGhostNodes(nodes_, std::move(bars_));
}

bool StrongCouplings::hasStiffParts() const {
  using namespace Tuning::Plain;
  std::vector<double> counts{1.0 * nodes_.owned(), 0, 0};
  for (int node = 0; node < nodes_.owned(); ++node) {
    double softest = smooth_[node];
    double strongest = 0;
    for (int k = starts_[node]; k < starts_[node + 1]; ++k) {
      softest = smaller(softest, isHeld(columns_[k]) ? softest : smooth_[columns_[k]]);
      strongest = larger(strongest, -values_[k]);
    }
    counts[1] += !isHeld(node) && std::pow(smooth_[node], 2) > kJump * softest * softest ? 1 : 0;
    counts[2] += strongest > kStiff ? 1 : 0;
  }
  counts = nodes_.comm().sum(counts);
  return counts[1] > kMostNodesAtJumps || counts[2] > kShareOfStiffNodes * counts[0];
}

bool StrongCouplings::overstate(const Vector& x) const {
  using namespace Tuning::Plain;
  std::vector<double> ratio = download(withGhosts(nodes_, x));
  for (std::size_t i = 0; i < ratio.size(); ++i)
    ratio[i] = smooth_[i] != 0 ? ratio[i] / smooth_[i] : 0;
  // A stretch must be long, since only whole elements have a positive energy.
  const int stretches = 1 + nodes_.owned() / kRowsOfStretch;
  const int step = 1 + stretches / kMostStretches;
  std::vector<char> fails((stretches - 1) / step + 1);
  const auto count = static_cast<int>(fails.size());
  hostFor("compare energies", count, starts_[nodes_.owned()] / step, [&](int number) {
    const auto startOf = [&](Offset k) { return static_cast<int>(k * nodes_.owned() / stretches); };
    double strong = 0;
    double all = 0;
    for (int node = startOf(number * step), end = startOf(number * step + 1); node < end; ++node) {
      prefetchAfter(node);
      if (isHeld(node)) continue;
      all += 2 * excess_[node] * ratio[node] * ratio[node];
      for (int k = starts_[node]; k < starts_[node + 1]; ++k) {
        const double energy = strength(node, k) * std::pow(ratio[node] - ratio[columns_[k]], 2);
        all += energy;
        strong += static_cast<int>(isMutual(node, k)) * energy;
      }
    }
    fails[number] = strong > kMostStrongEnergy * all ? 1 : 0;
  });
  return nodes_.comm().sum(std::accumulate(fails.begin(), fails.end(), 0.0) -
                           kShareOfStretches * count) > 0;
}

StrongCouplings::GroupSums::GroupSums(const StrongCouplings& couplings,
                                      const std::vector<int>& groupOf, int groups)
    : level_(couplings),
      groupOf_(groupOf.data()),
      sums_(groups + 1, 0.0),
      groups_(couplings.longestRow_ + 1),
      strong_(groups_.size()) {}

// With no branches, which would often miss.
Indices StrongCouplings::GroupSums::around(int node) {
  double* sums = sums_.data() + 1;
  int* groups = groups_.data();
  for (int k = 0; k < found_; ++k) sums[groups[k]] = 0;
  level_.prefetchAfter(node);
  const double bar = level_.bars_[node];
  const double own = -level_.smooth_[node];
  const double* smooth = level_.smooth_.data();
  const double* values = level_.values_.data();
  const int* columns = level_.columns_;
  int* strong = strong_.data();
  int count = 0;
  for (int k = level_.starts_[node], end = level_.starts_[node + 1]; k < end; ++k) {
    strong[count] = k;
    count += own * values[k] * smooth[columns[k]] >= bar ? 1 : 0;
  }
  int found = 0;
  for (int i = 0; i < count; ++i) {
    const int column = columns[strong[i]];
    const int group = groups[found] = groupOf_[column];
    const double before = sums[group];
    found += before > 0 ? 0 : 1;
    sums[group] = before + own * values[strong[i]] * smooth[column];
  }
  couplings_ = count;
  found_ = found;
  return {groups, groups + found};
}

void StrongCouplings::claimNeighbours(int node, Interval share, std::vector<int>& aggregateOf,
                                      std::vector<int>& claimed) const {
  for (int k = starts_[node]; k < starts_[node + 1]; ++k) {
    const int other = columns_[k];
    if (!isMutual(node, k) || !share.holds(other) || aggregateOf[other] >= 0) continue;
    aggregateOf[other] = aggregateOf[node];
    claimed.push_back(other);
  }
}

/// A root takes its neighbours if all of them are free, and theirs too if it lies on a line.
int StrongCouplings::claimBalls(Interval share, std::vector<int>& aggregateOf) const {
  const auto isRoot = [&](int node) {
    bool hasNeighbour = false;
    for (int k = starts_[node]; k < starts_[node + 1]; ++k) {
      if (!isMutual(node, k) || !share.holds(columns_[k])) continue;
      if (aggregateOf[columns_[k]] >= 0) return false;
      hasNeighbour = true;
    }
    return hasNeighbour;
  };
  int count = 0;
  std::vector<int> ball;
  for (int root = share.first; root < share.last; ++root) {
    if (aggregateOf[root] >= 0 || !isRoot(root)) continue;
    aggregateOf[root] = count++;
    ball.clear();
    claimNeighbours(root, share, aggregateOf, ball);
    const std::size_t near = ball.size();
    for (std::size_t k = 0; near < Tuning::Plain::kFewNeighbours && k < near; ++k)
      claimNeighbours(ball[k], share, aggregateOf, ball);
  }
  return count;
}

/// Here a coupling need only be strong for the node that joins.
void StrongCouplings::attachLeftovers(std::vector<int>& aggregateOf, int count) const {
  const std::vector<int> before = aggregateOf;
  const Shares shares(nodes_.owned(), nodes_.owned());
  shares.run("attach leftovers", [&](int share) {
    GroupSums sums(*this, before, count);
    for (auto [node, last] = shares[share]; node < last; ++node) {
      if (before[node] >= 0) continue;
      int best = -1;
      for (const int group : sums.around(node))
        best = best < 0 || (group >= 0 && sums[group] > sums[best]) ? group : best;
      aggregateOf[node] = best;
    }
  });
}

Graph StrongCouplings::aggregates() const {
  const Interval owned{0, nodes_.owned()};
  std::vector<int> aggregateOf(nodes_.size(), -1);
  const Shares shares(owned.size(), owned.size());  // few, as their borders disturb the aggregates
  std::vector<int> counts(shares.size());
  shares.run("claim balls",
             [&](int share) { counts[share] = claimBalls(shares[share], aggregateOf); });
  const std::vector<int> firsts = startsOf(counts);
  for (int share = 1; share < shares.size(); ++share) {
    for (auto [node, last] = shares[share]; node < last; ++node)
      aggregateOf[node] += aggregateOf[node] >= 0 ? firsts[share] : 0;
  }
  int count = firsts.back();
  for (int layer = 0; layer < Tuning::Plain::kLayersOfLeftovers; ++layer)
    attachLeftovers(aggregateOf, count);
  std::vector<int> claimed;
  for (int node = 0; node < owned.size(); ++node) {
    if (aggregateOf[node] >= 0 || isHeld(node)) continue;
    aggregateOf[node] = count++;
    claimNeighbours(node, owned, aggregateOf, claimed);
  }
  return membersOf(aggregateOf, count);
}

}  // namespace MueLuAMGe
