#include "elements/coarsening/aggregates/NodeAggregation.hpp"

#include <algorithm>
#include <utility>

#include "elements/coarsening/PatchElements.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kUnaggregated = -1;
constexpr int kExcluded = -2;

class Aggregator {
 public:
  /// Nodes are neighbours if they share a set. `nodes` counts the ghosts too.
  Aggregator(const Graph& setsOfNode, const Graph& nodesOfSet, int nodes, const BlockSystem& system)
      : setsOfNode_(setsOfNode),
        nodesOfSet_(nodesOfSet),
        space_(system.nodes),
        owned_(system.nodes.owned()),
        aggregateOf_(nodes, kExcluded) {
    for (int node = 0; node < owned_; ++node) {
      const int row = system.numbering.rowOfUnknown[system.numbering.starts[node]];
      if (system.fixed.empty() || !system.fixed[row]) aggregateOf_[node] = kUnaggregated;
    }
  }

  Graph aggregate(AggregateShape shape) {
    if (space_.size() - owned_ > shape.fewGhosts * owned_) {
      claimBalls(shape.radius, Balls::whole);
      attachLeftovers(shape.radius + 1);
    }
    claimBalls(shape.radius, Balls::cutToo);
    attachLeftovers(owned_);
    while (true) {
      Graph members = membersOf(aggregateOf_, count_);
      for (int i = 0; i < members.size(); ++i) {
        if (members[i].size() > 1 && unknownsIn(members[i]) > shape.largest) halve(members[i]);
      }
      if (count_ == members.size()) return members;
    }
  }

 private:
  enum class Balls { whole, cutToo };

  /// Makes an aggregate of each ball whose nodes are all still free.
  void claimBalls(int radius, Balls allowed) {
    std::vector<int> ball;
    for (int root = 0; root < owned_; ++root) {
      if (aggregateOf_[root] != kUnaggregated) continue;
      ball.assign(1, root);
      aggregateOf_[root] = count_;
      bool whole = true;
      for (std::size_t step = 0, first = 0; whole && static_cast<int>(step) < radius; ++step) {
        for (const std::size_t last = ball.size(); whole && first < last; ++first)
          whole = claimNeighbours(ball[first], allowed, ball);
      }
      if (whole) {
        ++count_;
      } else {
        for (const int node : ball) aggregateOf_[node] = kUnaggregated;
      }
    }
  }

  /// Gives each free node to the adjacent aggregate with which it shares the most elements.
  void attachLeftovers(int layers) {
    std::vector<std::pair<int, int>> choices;
    std::vector<int> contacts(count_, 0);
    std::vector<int> touched;
    do {
      choices.clear();
      for (int node = 0; node < owned_; ++node) {
        if (aggregateOf_[node] != kUnaggregated) continue;
        touched.clear();
        for (const int element : setsOfNode_[node]) {
          for (const int other : nodesOfSet_[element]) {
            if (aggregateOf_[other] >= 0 && contacts[aggregateOf_[other]]++ == 0)
              touched.push_back(aggregateOf_[other]);
          }
        }
        if (touched.empty()) continue;
        choices.emplace_back(
            node, *std::max_element(touched.begin(), touched.end(),
                                    [&](int a, int b) { return contacts[a] < contacts[b]; }));
        for (const int aggregate : touched) contacts[aggregate] = 0;
      }
      for (const auto& [node, aggregate] : choices) aggregateOf_[node] = aggregate;
    } while (!choices.empty() && --layers > 0);
  }

  int unknownsIn(Indices nodes) const {
    int count = 0;
    for (const int node : nodes) count += space_.sizeOf(node);
    return count;
  }

  /// The nodes of `first`'s aggregate that it is connected to, nearest first.
  std::vector<int> byDistanceFrom(int first) {
    const int aggregate = std::exchange(aggregateOf_[first], kExcluded);
    std::vector<int> order{first};
    for (std::size_t next = 0; next < order.size(); ++next) {
      for (const int set : setsOfNode_[order[next]]) {
        for (const int other : nodesOfSet_[set]) {
          if (aggregateOf_[other] != aggregate) continue;
          aggregateOf_[other] = kExcluded;
          order.push_back(other);
        }
      }
    }
    for (const int node : order) aggregateOf_[node] = aggregate;
    return order;
  }

  /// Makes a new aggregate of the half that is nearest to one end.
  void halve(Indices nodes) {
    const std::vector<int> order = byDistanceFrom(byDistanceFrom(nodes[0]).back());
    int missing = unknownsIn(nodes) / 2;
    for (int k = 0; missing > 0 && k < std::min(static_cast<int>(order.size()), nodes.size() - 1);
         ++k) {
      aggregateOf_[order[k]] = count_;
      missing -= space_.sizeOf(order[k]);
    }
    ++count_;
  }

  /// Returns false on meeting another aggregate, or a boundary that is not allowed.
  bool claimNeighbours(int node, Balls allowed, std::vector<int>& ball) {
    for (const int element : setsOfNode_[node]) {
      for (const int other : nodesOfSet_[element]) {
        if (aggregateOf_[other] >= 0 && aggregateOf_[other] != count_) return false;
        if (allowed == Balls::whole && other >= owned_) return false;
        if (aggregateOf_[other] != kUnaggregated) continue;
        aggregateOf_[other] = count_;
        ball.push_back(other);
      }
    }
    return true;
  }

  const Graph& setsOfNode_;
  const Graph& nodesOfSet_;
  const NodeSpace& space_;
  int owned_;
  std::vector<int> aggregateOf_;
  int count_ = 0;
};

}  // namespace

Agglomerates aggregateNodes(const LocalElements& elements, const BlockSystem& system,
                            AggregateShape shape) {
  Aggregator aggregator(elements.elementsOfNode, elements.nodes, elements.space.size(), system);
  return withElements(aggregator.aggregate(shape), elements, Splitting::shared);
}

Agglomerates aggregateNodes(const BlockSystem& system, AggregateShape shape) {
  const Graph rowOfNode = diagonalGraph(system.nodes.owned());
  Agglomerates aggregates;
  aggregates.nodes =
      Aggregator(rowOfNode, system.scaled.blocks, system.nodes.size(), system).aggregate(shape);
  return aggregates;
}

}  // namespace MueLuAMGe
