#include "elements/coarsening/aggregates/StiffAggregation.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>
#include <utility>

#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {
namespace {

class StiffAggregator {
 public:
  StiffAggregator(const LocalElements& elements, const IndefiniteSystem& system, StiffShape shape)
      : elements_(elements),
        shape_(shape),
        stiffness_(gershgorinBounds(elements.matrices, elements.unknowns)),
        aggregateOf_(elements.space.size(), kBarred),
        reached_(elements.space.size(), false),
        queued_(elements.size(), false),
        triedBy_(elements.size(), -1) {
    for (int node = 0; node < system.nodes.owned(); ++node) {
      if (system.isolated[node] == 0) aggregateOf_[node] = kFree;
    }
    for (const double bound : stiffness_) stiffest_ = std::max(stiffest_, bound);
  }

  Agglomerates aggregate(const IndefiniteSystem& system) {
    for (const int start : fromThePeriphery()) {
      for (enqueue(start); !front_.empty();) {
        const int seed = std::get<2>(front_.top());
        front_.pop();
        if (fits(seed, kFree)) advanceFront(grow(seed));
      }
    }
    while (collapseLeftovers()) {
    }
    std::vector<int> aggregateOfElement(elements_.size(), -1);
    for (int element = 0; element < elements_.size(); ++element) {
      const Indices nodes = elements_.nodes[element];
      if (nodes.size() > 0 && nodesIn(element, aggregateOf_[nodes[0]]) == nodes.size())
        aggregateOfElement[element] = aggregateOf_[nodes[0]];
    }
    for (int node = 0; node < system.nodes.owned(); ++node) {
      if (aggregateOf_[node] < 0 && !system.isFixedNode(node)) aggregateOf_[node] = count_++;
    }
    return {membersOf(aggregateOf_, count_), membersOf(aggregateOfElement, count_), {}};
  }

 private:
  static constexpr int kFree = -1;
  static constexpr int kBarred = -2;

  int nodesIn(int element, int aggregate) const {
    const Indices nodes = elements_.nodes[element];
    return static_cast<int>(std::count_if(
        nodes.begin(), nodes.end(), [&](int node) { return aggregateOf_[node] == aggregate; }));
  }

  /// Whether each node of the element is free or in that aggregate.
  bool fits(int element, int aggregate) const {
    const Indices nodes = elements_.nodes[element];
    return nodes.size() > 0 && std::all_of(nodes.begin(), nodes.end(), [&](int node) {
             return aggregateOf_[node] == kFree || aggregateOf_[node] == aggregate;
           });
  }

  /// The elements, led by the available one with the fewest neighbours.
  std::vector<int> fromThePeriphery() const {
    std::vector<int> order;
    int fewest = std::numeric_limits<int>::max();
    for (int element = 0; element < elements_.size(); ++element) {
      if (!fits(element, kFree)) continue;
      int neighbours = 0;
      for (const int node : elements_.nodes[element])
        neighbours += elements_.elementsOfNode[node].size();
      order.push_back(element);
      if (neighbours < fewest) std::swap(order.front(), order.back());
      fewest = std::min(fewest, neighbours);
    }
    return order;
  }

  /// The stiffest goes first. Within a factor of 4 the oldest does, which keeps the front compact.
  void enqueue(int element) {
    if (queued_[element] || !fits(element, kFree)) return;
    queued_[element] = true;
    const int softness = stiffness_[element] > 0 ? std::ilogb(stiffest_ / stiffness_[element]) / 2
                                                 : std::numeric_limits<int>::max();
    front_.emplace(-softness, --age_, element);
  }

  /// Returns the number of unknowns that it gained.
  int claim(int element, int aggregate, std::vector<int>& nodes) {
    int unknowns = 0;
    for (const int node : elements_.nodes[element]) {
      if (aggregateOf_[node] != kFree) continue;
      aggregateOf_[node] = aggregate;
      nodes.push_back(node);
      unknowns += elements_.space.sizeOf(node);
    }
    return unknowns;
  }

  std::vector<int> grow(int seed) {
    const int aggregate = count_++;
    std::vector<int> nodes;
    int unknowns = claim(seed, aggregate, nodes);
    std::size_t next = 0;
    for (int layer = 0; layer < shape_.layers; ++layer) {
      for (const std::size_t last = nodes.size(); next < last; ++next) {
        for (const int element : elements_.elementsOfNode[nodes[next]]) {
          if (std::exchange(triedBy_[element], aggregate) != aggregate &&
              unknowns < shape_.largest && stiffness_[element] >= shape_.ratio * stiffness_[seed] &&
              fits(element, aggregate))
            unknowns += claim(element, aggregate, nodes);
        }
      }
    }
    return nodes;
  }

  /// Queues the available elements that touch the interface around these nodes.
  void advanceFront(const std::vector<int>& nodes) {
    for (const int node : nodes) {
      for (const int interface : elements_.elementsOfNode[node]) {
        for (const int beyond : elements_.nodes[interface]) {
          if (aggregateOf_[beyond] != kFree || reached_[beyond]) continue;
          reached_[beyond] = true;
          for (const int element : elements_.elementsOfNode[beyond]) enqueue(element);
        }
      }
    }
  }

  /// Gives each free node, with one of its elements, to the aggregate that holds most of that
  /// element. Returns whether any moved.
  bool collapseLeftovers() {
    std::vector<std::pair<int, int>> moves;
    for (int node = 0; node < elements_.space.owned(); ++node) {
      if (aggregateOf_[node] != kFree) continue;
      std::tuple<int, int, int> best{0, 0, 0};
      for (const int element : elements_.elementsOfNode[node]) {
        int aggregate = kFree;
        for (const int other : elements_.nodes[element])
          aggregate = std::max(aggregate, aggregateOf_[other]);
        if (aggregate >= 0 && fits(element, aggregate))
          best = std::max(best, {nodesIn(element, aggregate), element, aggregate});
      }
      if (std::get<0>(best) > 0) moves.emplace_back(std::get<1>(best), std::get<2>(best));
    }
    std::vector<int> moved;
    for (const auto& [element, aggregate] : moves) {
      if (fits(element, aggregate)) claim(element, aggregate, moved);
    }
    return !moved.empty();
  }

  const LocalElements& elements_;
  StiffShape shape_;
  std::vector<double> stiffness_;
  double stiffest_ = 0;
  std::vector<int> aggregateOf_;
  int count_ = 0;
  std::priority_queue<std::tuple<int, int, int>> front_;
  int age_ = 0;
  std::vector<bool> reached_;
  std::vector<bool> queued_;
  std::vector<int> triedBy_;
};

}  // namespace

Agglomerates aggregateByStiffness(const LocalElements& elements, const IndefiniteSystem& system,
                                  StiffShape shape) {
  return StiffAggregator(elements, system, shape).aggregate(system);
}

Agglomerates aggregateAroundIsolated(const IndefiniteSystem& system, AggregateShape shape) {
  BlockSystem rest = system;
  std::vector<int> isolated;
  for (int node = 0; node < system.nodes.owned(); ++node) {
    if (system.isolated[node] == 0) continue;
    rest.fixed[system.firstRowOf(node)] = true;
    isolated.push_back(node);
  }
  Agglomerates aggregates = aggregateNodes(rest, shape);
  for (const int node : isolated) aggregates.nodes.appendRow(std::array{node});
  return aggregates;
}

}  // namespace MueLuAMGe
