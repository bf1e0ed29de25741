#include "elements/coarsening/aggregates/PatchSplit.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "kernels/Device.hpp"

namespace MueLuAMGe {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// Unknown i as the point (q_k(i) / √λ_k)_k. Squared distances are then effective resistances, and
/// μ is the largest eigenvalue of the points' scatter around the centres of their aggregates.
std::vector<double> pointsOf(const PatchSpectrum& patch) {
  constexpr double kLeastEigenvalue = 1e-10;
  const int modes = patch.modeCount();
  std::vector<double> points = patch.modes;
  for (int k = 0; k < modes; ++k) {
    const double lambda = std::abs(patch.eigenvalues[k]);
    const double scale = 1 / std::sqrt(std::max(lambda, kLeastEigenvalue));
    for (int i = 0; i < patch.size(); ++i) points[i * modes + k] *= scale;
  }
  return points;
}

/// The square of a matrix's norm, by power iteration.
double squaredNorm(const std::vector<double>& matrix, int columns) {
  constexpr int kMostSteps = 30;
  constexpr double kSettled = 1.002;
  std::vector<double> x(columns);
  for (int k = 0; k < columns; ++k) x[k] = 2 + noise(k);
  std::vector<double> next(columns);
  double value = 0;
  for (int step = 0; step < kMostSteps; ++step) {
    const double length = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
    if (step > 0 && length <= kSettled * value) return length;
    if (step > 0) value = length;
    std::fill(next.begin(), next.end(), 0.0);
    for (auto row = matrix.begin(); row != matrix.end(); row += columns) {
      const double along = std::transform_reduce(x.begin(), x.end(), row, 0.0) / length;
      for (int k = 0; k < columns; ++k) next[k] += along * row[k];
    }
    x.swap(next);
  }
  return value;
}

double scatterOf(const PatchSpectrum& patch, std::vector<double> points, const Grouping& split) {
  const int modes = patch.modeCount();
  const std::vector<double> masses = split.sums(patch.diagonal);
  std::vector<double> centres(static_cast<std::size_t>(split.count) * modes, 0.0);
  for (int i = 0; i < patch.size(); ++i) {
    const int group = split.groupOf[i];
    const double share = patch.diagonal[i] / masses[group];
    for (int k = 0; k < modes; ++k) centres[group * modes + k] += share * points[i * modes + k];
  }
  for (int i = 0; i < patch.size(); ++i) {
    const double root = std::sqrt(patch.diagonal[i]);
    for (int k = 0; k < modes; ++k)
      points[i * modes + k] =
          root * (points[i * modes + k] - centres[split.groupOf[i] * modes + k]);
  }
  return squaredNorm(points, modes);
}

/// Ward's clustering: each step makes the merger that adds least to the trace of the scatter. For
/// two single unknowns, that is their μ.
class Clustering {
 public:
  Clustering(const PatchSpectrum& patch, const std::vector<double>& points)
      : n_(patch.size()),
        masses_(patch.diagonal),
        sizes_(n_, 1),
        leaderOf_(diagonalGraph(n_).entries),
        leaders_(leaderOf_),
        partners_(n_),
        costs_(static_cast<std::size_t>(n_) * n_) {
    const int modes = patch.modeCount();
    const auto squaredGap = [](double x, double y) { return (x - y) * (x - y); };
    for (int a = 0; a < n_; ++a) {
      for (int b = 0; b < a; ++b) {
        const double* point = points.data() + a * modes;
        const double distance = std::transform_reduce(
            point, point + modes, points.data() + b * modes, 0.0, std::plus<>(), squaredGap);
        cost(a, b) = distance * masses_[a] * masses_[b] / (masses_[a] + masses_[b]);
      }
    }
  }

  int count() const { return static_cast<int>(leaders_.size()); }

  /// From now on, no cluster grows beyond so many unknowns.
  void limitTo(int largest) {
    largest_ = largest;
    for (const int a : leaders_) findPartner(a);
  }

  /// What the last merger added to the trace.
  double lastCost() const { return lastCost_; }

  /// False if no two clusters fit together for less than `limit`.
  bool mergeOnce(double limit = kNever) {
    int best = leaders_.front();
    for (const int a : leaders_) {
      if (partners_[a].cost < kTie * partners_[best].cost) best = a;
    }
    if (!(partners_[best].cost < limit)) return false;
    lastCost_ = partners_[best].cost;
    merge(partners_[best].leader, best);
    return true;
  }

  Grouping split() const {
    Grouping result{leaderOf_, count()};
    for (int& group : result.groupOf)
      group = std::lower_bound(leaders_.begin(), leaders_.end(), group) - leaders_.begin();
    return result;
  }

 private:
  static constexpr double kTie = 1 - 1e-6;  // so that rounding does not decide between equals

  /// A cluster's cheapest partner among the earlier ones.
  struct Partner {
    int leader = -1;
    double cost = kNever;
  };

  double& cost(int a, int b) { return costs_[std::max(a, b) * n_ + std::min(a, b)]; }

  void offer(int b, int a) {
    if (sizes_[a] + sizes_[b] <= largest_ && cost(a, b) < kTie * partners_[a].cost)
      partners_[a] = {b, cost(a, b)};
  }

  void findPartner(int a) {
    partners_[a] = {};
    for (auto b = leaders_.begin(); *b < a && sizes_[a] < largest_; ++b) offer(*b, a);
  }

  /// The costs follow by the formula of Lance and Williams.
  void merge(int a, int b) {
    leaders_.erase(std::find(leaders_.begin(), leaders_.end(), b));
    for (const int c : leaders_) {
      if (c == a) continue;
      cost(a, c) = ((masses_[a] + masses_[c]) * cost(a, c) +
                    (masses_[b] + masses_[c]) * cost(b, c) - masses_[c] * cost(a, b)) /
                   (masses_[a] + masses_[b] + masses_[c]);
    }
    masses_[a] += masses_[b];
    sizes_[a] += sizes_[b];
    std::replace(leaderOf_.begin(), leaderOf_.end(), b, a);
    for (const int c : leaders_) {
      if (c == a || partners_[c].leader == a || partners_[c].leader == b) {
        findPartner(c);
      } else if (a < c) {
        offer(a, c);
      }
    }
  }

  int n_;
  int largest_ = 0;
  double lastCost_ = 0;
  std::vector<double> masses_;
  std::vector<int> sizes_;
  std::vector<int> leaderOf_;
  std::vector<int> leaders_;  ///< the first unknown of each cluster, ascending
  std::vector<Partner> partners_;
  std::vector<double> costs_;
};

/// Merges down to `most` clusters. Past half of the way, it stops short of a leap in cost, as
/// between two stiff inclusions: a few more aggregates cost less than one that is hopeless.
void coarsenTo(int most, double target, Clustering& clusters) {
  constexpr double kLeap = 100;
  const int halfway = (clusters.count() + most) / 2;
  while (clusters.count() > halfway && clusters.mergeOnce()) continue;
  while (clusters.count() > most &&
         clusters.mergeOnce(kLeap * std::max(target, clusters.lastCost())))
    continue;
}

/// The candidates are the boxes, and the steps of a clustering for each limit on the size. The
/// least μ wins; among those that meet the target, the fewest aggregates.
Grouping bestCandidate(const PatchSpectrum& patch, const SplitRule& rule) {
  const std::vector<double> points = pointsOf(patch);
  const auto rate = [&](const Grouping& split) {
    return std::max(rule.target, scatterOf(patch, points, split));
  };
  Grouping best = patch.boxes;
  double least = rate(best);
  if (least == rule.target && (best.count - 1) * rule.size < patch.size()) return best;

  const auto most = static_cast<int>(std::ceil(rule.mostShare * patch.size()));
  const Clustering singles(patch, points);
  for (int largest = rule.size; largest >= std::max(2, rule.size - 2); --largest) {
    Clustering clusters = singles;
    clusters.limitTo(largest);
    coarsenTo(most, rule.target, clusters);
    if (clusters.count() > most && largest < rule.size) break;
    do {
      Grouping split = clusters.split();
      const double mu = rate(split);
      if (mu > least) break;  // further mergers only raise it
      if (mu == least && split.count >= best.count) continue;
      best = std::move(split);
      least = mu;
    } while (clusters.mergeOnce());
    if (least == rule.target && (largest - 1) * (best.count - 1) < patch.size()) break;
  }
  return best;
}

/// The paper's rule: the largest groups of g ≥ 4 components that span at most 3 tolerances, then
/// triples within 2, then pairs within 1. Its tolerance of 0.05 is for a unit vector of length 16.
/// The limit on the size matters where the mode is flat on most of an irregular patch.
Grouping byEqualComponents(const PatchSpectrum& patch, int largest) {
  // The modes have a root mean square of 1, and so are flatter on a larger patch.
  const double tolerance = 0.2 * std::sqrt(16.0 / patch.size());
  const auto component = [&](int i) { return patch.modes[i * patch.modeCount() + 1]; };
  std::vector<int> free = diagonalGraph(patch.size()).entries;
  std::stable_sort(free.begin(), free.end(),
                   [&](int a, int b) { return component(a) < component(b); });
  Grouping split{std::vector<int>(patch.size()), 0};
  for (int fewest = 4; fewest >= 1;) {
    auto first = free.begin();
    auto last = first;
    const auto span = [&](auto from, auto to) { return component(to[-1]) - component(*from); };
    for (auto from = free.begin(), to = from; from != free.end(); ++from) {
      while (to != free.end() && to - from < largest &&
             span(from, to + 1) <= (fewest - 1) * tolerance)
        ++to;
      if (to - from > last - first ||
          (to - from == last - first && span(from, to) < span(first, last))) {
        first = from;
        last = to;
      }
    }
    if (last - first < fewest) {
      --fewest;
      continue;
    }
    std::for_each(first, last, [&](int i) { split.groupOf[i] = split.count; });
    ++split.count;
    free.erase(first, last);
  }
  return split;
}

}  // namespace

double qualityOfSplit(const PatchSpectrum& patch, const Grouping& split) {
  return scatterOf(patch, pointsOf(patch), split);
}

Grouping splitPatch(const PatchSpectrum& patch, const SplitRule& rule) {
  if (rule.strategy == SplitRule::Strategy::quality) return bestCandidate(patch, rule);
  const bool hasSmallMode = rule.strategy == SplitRule::Strategy::eigenvector &&
                            patch.modeCount() > 2 &&
                            patch.eigenvalues[1] < patch.eigenvalues[2] / 2;
  return hasSmallMode ? byEqualComponents(patch, rule.size) : patch.boxes;
}

}  // namespace MueLuAMGe
