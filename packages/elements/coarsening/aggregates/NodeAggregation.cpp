#include "elements/coarsening/aggregates/NodeAggregation.hpp"

#include <algorithm>
#include <utility>

#include "elements/coarsening/PatchElements.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kUnaggregated = -1;
constexpr int kExcluded = -2;
constexpr int kInBall = -3;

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
      if (!system.isFixedNode(node)) aggregateOf_[node] = kUnaggregated;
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
        if (members[i].size() > 1 && space_.unknownsIn(members[i]) > shape.largest)
          halve(members[i]);
      }
      if (count_ == members.size()) return members;
    }
  }

 private:
  enum class Balls { whole, cutToo };

  /// Makes an aggregate of each ball whose nodes are all still free, so the roots are an
  /// independent set at distance 2 radius; lower nodes have priority. Each thread takes the balls
  /// within its share of the nodes, and those that reach across shares follow.
  void claimBalls(int radius, Balls allowed) {
    const Shares shares(owned_, owned_);  // few and large, as their borders disturb the aggregates
    std::vector<std::vector<int>> postponed(shares.size());
    std::vector<Graph> balls(shares.size() + 1);
    shares.run("claim balls", [&](int share) {
      Graph claimed;
      for (auto [root, last] = shares[share]; root < last; ++root) {
        if (claimBall(root, {radius, allowed, shares[share]}, claimed) == Claim::postponed)
          postponed[share].push_back(root);
      }
      balls[share] = std::move(claimed);
    });
    for (const std::vector<int>& roots : postponed) {
      for (const int root : roots) claimBall(root, {radius, allowed, {0, owned_}}, balls.back());
    }
    // Numbered by their roots, the aggregates keep the locality of the nodes.
    std::vector<Indices> all;
    for (const Graph& claimed : balls) {
      for (int ball = 0; ball < claimed.size(); ++ball) all.push_back(claimed[ball]);
    }
    std::inplace_merge(all.begin(), all.end() - balls.back().size(), all.end(),
                       [](Indices a, Indices b) { return a[0] < b[0]; });
    for (const Indices ball : all) {
      for (const int node : ball) aggregateOf_[node] = count_;
      ++count_;
    }
  }

  struct BallRule {
    int radius;
    Balls allowed;
    Interval within;  ///< the owned nodes that this thread may look at
  };
  enum class Claim { made, refused, postponed };

  Claim claimBall(int root, const BallRule& rule, Graph& balls) {
    if (aggregateOf_[root] != kUnaggregated) return Claim::refused;
    std::vector<int>& nodes = balls.entries;
    nodes.push_back(root);
    aggregateOf_[root] = kInBall;
    Claim claim = Claim::made;
    std::size_t first = balls.starts.back();
    for (int step = 0; step < rule.radius; ++step) {
      for (const std::size_t last = nodes.size(); claim == Claim::made && first < last; ++first)
        claim = claimNeighbours(nodes[first], rule, nodes);
    }
    for (auto node = nodes.begin() + balls.starts.back(); node != nodes.end(); ++node)
      aggregateOf_[*node] = claim == Claim::made ? count_ : kUnaggregated;
    if (claim == Claim::made) balls.closeRow();
    nodes.resize(balls.starts.back());
    return claim;
  }

  /// The adjacent aggregate with which a node shares the most elements, if any.
  int closestAggregate(int node, std::vector<int>& contacts, std::vector<int>& touched) const {
    touched.clear();
    for (const int element : setsOfNode_[node]) {
      for (const int other : nodesOfSet_[element]) {
        if (aggregateOf_[other] >= 0 && contacts[aggregateOf_[other]]++ == 0)
          touched.push_back(aggregateOf_[other]);
      }
    }
    const auto closest = std::max_element(touched.begin(), touched.end(),
                                          [&](int a, int b) { return contacts[a] < contacts[b]; });
    for (const int aggregate : touched) contacts[aggregate] = 0;
    return touched.empty() ? kUnaggregated : *closest;
  }

  void attachLeftovers(int layers) {
    constexpr Offset kWorkPerNode = 50;
    std::vector<int> free;
    for (int node = 0; node < owned_; ++node) {
      if (aggregateOf_[node] == kUnaggregated) free.push_back(node);
    }
    for (; layers > 0; --layers) {
      const auto count = static_cast<int>(free.size());
      std::vector<int> choices(count);
      const Shares shares(count, kWorkPerNode * count);
      shares.run("attach leftovers", [&](int share) {
        std::vector<int> contacts(count_, 0);
        std::vector<int> touched;
        for (auto [k, last] = shares[share]; k < last; ++k)
          choices[k] = closestAggregate(free[k], contacts, touched);
      });
      for (int k = 0; k < count; ++k) aggregateOf_[free[k]] = choices[k];
      const auto isAttached = [&](int node) { return aggregateOf_[node] >= 0; };
      free.erase(std::remove_if(free.begin(), free.end(), isAttached), free.end());
      if (static_cast<int>(free.size()) == count) return;
    }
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
    int missing = space_.unknownsIn(nodes) / 2;
    for (int k = 0; missing > 0 && k < std::min(static_cast<int>(order.size()), nodes.size() - 1);
         ++k) {
      aggregateOf_[order[k]] = count_;
      missing -= space_.sizeOf(order[k]);
    }
    ++count_;
  }

  /// Refuses on meeting another aggregate, or a boundary that is not allowed.
  Claim claimNeighbours(int node, const BallRule& rule, std::vector<int>& ball) {
    for (const int element : setsOfNode_[node]) {
      for (const int other : nodesOfSet_[element]) {
        if (other >= owned_) {
          if (rule.allowed == Balls::whole) return Claim::refused;
          continue;
        }
        if (!rule.within.holds(other)) return Claim::postponed;
        if (aggregateOf_[other] >= 0) return Claim::refused;
        if (aggregateOf_[other] != kUnaggregated) continue;
        aggregateOf_[other] = kInBall;
        ball.push_back(other);
      }
    }
    return Claim::made;
  }

  const Graph& setsOfNode_;
  const Graph& nodesOfSet_;
  const NodeSpace& space_;
  int owned_;
  std::vector<int> aggregateOf_;
  int count_ = 0;
};

}  // namespace

Graph nodeAggregates(const LocalElements& elements, const BlockSystem& system,
                     AggregateShape shape) {
  return Aggregator(elements.elementsOfNode, elements.nodes, elements.space.size(), system)
      .aggregate(shape);
}

Agglomerates aggregateNodes(const LocalElements& elements, const BlockSystem& system,
                            AggregateShape shape) {
  return withElements(nodeAggregates(elements, system, shape), elements, Splitting::shared);
}

Agglomerates aggregateNodes(const BlockSystem& system, AggregateShape shape) {
  const Graph rowOfNode = diagonalGraph(system.nodes.owned());
  Aggregator aggregator(rowOfNode, system.scaled.blocks, system.nodes.size(), system);
  return {aggregator.aggregate(shape), {}, {}};
}

}  // namespace MueLuAMGe
