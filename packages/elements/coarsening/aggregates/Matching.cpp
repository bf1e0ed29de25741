#include "elements/coarsening/aggregates/Matching.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe {
namespace {

struct Suitor {
  int group;
  double cost;
};

bool goesBefore(const Suitor& a, const Suitor& b) {
  constexpr double kTie = 1e-6;
  return std::abs(a.cost - b.cost) <= kTie * std::abs(b.cost) ? a.group < b.group : a.cost < b.cost;
}

}  // namespace

std::vector<double> Grouping::sums(const std::vector<double>& values) const {
  std::vector<double> result(count, 0.0);
  for (std::size_t item = 0; item < groupOf.size(); ++item) {
    if (groupOf[item] >= 0) result[groupOf[item]] += values[item];
  }
  return result;
}

Matching::Matching(WeightedGraph graph, std::vector<int> sizes)
    : graph_(std::move(graph)),
      sizes_(std::move(sizes)),
      groups_{diagonalGraph(graph_.edges.size()).entries, graph_.edges.size()} {}

int Matching::pass(int largest, const Cost& cost, const Approval& approve) {
  const Graph& edges = graph_.edges;
  Grouping pairs{std::vector<int>(groups_.count, -1), 0};
  std::vector<Suitor> suitors;
  int joined = 0;
  for (int a = 0; a < groups_.count; ++a) {
    if (sizes_[a] == 0 || pairs.groupOf[a] >= 0) continue;
    pairs.groupOf[a] = pairs.count++;
    suitors.clear();
    for (int k = edges.starts[a]; k < edges.starts[a + 1]; ++k) {
      const int b = edges.entries[k];
      if (pairs.groupOf[b] >= 0 || sizes_[b] == 0 || sizes_[a] + sizes_[b] > largest) continue;
      if (const double price = cost(a, b, graph_.weights[k]); std::isfinite(price))
        suitors.push_back({b, price});
    }
    while (!suitors.empty()) {
      const auto best = std::min_element(suitors.begin(), suitors.end(), goesBefore);
      if (!approve || approve(a, best->group)) {
        pairs.groupOf[best->group] = pairs.groupOf[a];
        ++joined;
        break;
      }
      suitors.erase(best);
    }
  }
  if (pairs.count < groups_.count) contract(pairs);
  return joined;
}

void Matching::contract(const Grouping& pairs) {
  const Graph members = pairs.members();
  const Graph& edges = graph_.edges;
  WeightedGraph coarse;
  coarse.edges.entries.reserve(edges.entries.size());
  coarse.weights.reserve(edges.entries.size());
  std::vector<int> sizes(pairs.count, 0);
  std::vector<int> placeOf(pairs.count, -1);
  for (int pair = 0; pair < pairs.count; ++pair) {
    for (const int a : members[pair]) {
      sizes[pair] += sizes_[a];
      for (int k = edges.starts[a]; k < edges.starts[a + 1]; ++k) {
        const int other = pairs.groupOf[edges.entries[k]];
        if (other < 0 || other == pair) continue;
        if (placeOf[other] < coarse.edges.starts.back()) {
          placeOf[other] = static_cast<int>(coarse.weights.size());
          coarse.edges.entries.push_back(other);
          coarse.weights.push_back(0);
        }
        coarse.weights[placeOf[other]] += graph_.weights[k];
      }
    }
    coarse.edges.closeRow();
  }
  graph_ = std::move(coarse);
  sizes_ = std::move(sizes);
  for (int& group : groups_.groupOf) group = group < 0 ? -1 : pairs.groupOf[group];
  groups_.count = pairs.count;
}

}  // namespace MueLuAMGe
