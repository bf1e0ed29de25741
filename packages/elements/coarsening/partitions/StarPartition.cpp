#include <algorithm>
#include <utility>

#include "elements/coarsening/partitions/Partitioners.hpp"

namespace MueLuAMGe {
namespace {

enum class Spacing { apart, touching };

class StarGrowth {
 public:
  StarGrowth(const Graph& nodes, const NodeSpace& space)
      : nodes_(nodes),
        space_(space),
        stars_(transpose(nodes, space.size())),
        isCentre_(space.size(), false) {
    // The node of an element that has most others is a vertex, and lies inside the mesh if any
    // does.
    for (int element = 0; element < nodes.size(); ++element) {
      int most = 0;
      for (const int node : nodes[element]) most = std::max(most, stars_[node].size());
      for (const int node : nodes[element]) {
        if (stars_[node].size() == most) isCentre_[node] = true;
      }
    }
  }

  Parts grow(Spacing spacing) {
    parts_.assign(nodes_.size(), -1);
    partOfNode_.assign(space_.size(), -1);
    count_ = 0;
    for (int node = 0; node < space_.size(); ++node) {
      if (!isCentre_[node] || !isFree(stars_[node], spacing)) continue;
      for (const int element : stars_[node]) join(element, count_);
      ++count_;
    }
    attachRest();
    return parts_;
  }

  /// The unknowns of the part that holds a typical element.
  double typicalUnknowns() const {
    const Graph members = membersOf(parts_, count_);
    const Graph nodes = multiply(members, nodes_, space_.size());
    double sum = 0;
    for (int part = 0; part < count_; ++part)
      sum += 1.0 * members[part].size() * space_.unknownsIn(nodes[part]);
    return sum / std::max(1, nodes_.size());
  }

  /// Whether single elements are a coarsening already.
  bool hasHighOrder() const {
    constexpr int kNodesPerElement = 4;
    int used = 0;
    for (int node = 0; node < space_.size(); ++node) used += stars_[node].size() > 0 ? 1 : 0;
    return used > std::int64_t{kNodesPerElement} * nodes_.size() && nodes_.size() > kFewElements;
  }

 private:
  /// A smaller mesh is mostly boundary, and has many nodes to an element whatever its order.
  static constexpr int kFewElements = 8;

  bool isFree(Indices star, Spacing spacing) const {
    return std::all_of(star.begin(), star.end(), [&](int element) {
      const Indices own = nodes_[element];
      return parts_[element] < 0 &&
             (spacing == Spacing::touching ||
              std::all_of(own.begin(), own.end(), [&](int n) { return partOfNode_[n] < 0; }));
    });
  }

  /// A node stays with the first part that reaches it.
  void join(int element, int part) {
    parts_[element] = part;
    for (const int node : nodes_[element]) {
      if (partOfNode_[node] < 0) partOfNode_[node] = part;
    }
  }

  /// The part with most of an element's nodes, or -1. The first wins a tie, which keeps the faces
  /// of the parts flat on a grid.
  int nearestPart(int element, std::vector<int>& votes) const {
    int best = -1;
    for (const int node : nodes_[element]) {
      const int part = partOfNode_[node];
      if (part < 0) continue;
      ++votes[part];
      if (best < 0 || votes[part] > votes[best] || (votes[part] == votes[best] && part < best))
        best = part;
    }
    for (const int node : nodes_[element]) {
      if (partOfNode_[node] >= 0) votes[partOfNode_[node]] = 0;
    }
    return best;
  }

  /// Each element has a centre, which got a star or was too near to one. So two rounds reach all.
  void attachRest() {
    std::vector<int> votes(count_, 0);
    std::vector<std::pair<int, int>> joins;
    do {
      joins.clear();
      for (int element = 0; element < nodes_.size(); ++element) {
        if (parts_[element] >= 0) continue;
        if (const int part = nearestPart(element, votes); part >= 0)
          joins.emplace_back(element, part);
      }
      for (const auto& [element, part] : joins) join(element, part);
    } while (!joins.empty());
  }

  const Graph& nodes_;
  const NodeSpace& space_;
  Graph stars_;
  std::vector<bool> isCentre_;
  Parts parts_;
  std::vector<int> partOfNode_;
  int count_ = 0;
};

/// Cuts the parts that no dense solver should get, as around a node that is tied to many.
Parts withoutHugeParts(const Graph& nodes, const NodeSpace& space, Parts parts, int unknowns) {
  const Graph members = elementsOfParts(parts);
  std::vector<int> lastSeenIn(space.size(), -1);
  int piece = -1;
  for (int part = 0; part < members.size(); ++part) {
    int size = unknowns;
    for (const int element : members[part]) {
      if (size >= unknowns) {
        ++piece;
        size = 0;
      }
      parts[element] = piece;
      for (const int node : nodes[element]) {
        size += lastSeenIn[node] == piece ? 0 : space.sizeOf(node);
        lastSeenIn[node] = piece;
      }
    }
  }
  return parts;
}

}  // namespace

Parts partitionAroundNodes(const Graph& nodesOfElements, const NodeSpace& space, int unknowns,
                           bool allowSingle) {
  constexpr int kHugeUnknowns = 1500;
  StarGrowth growth(nodesOfElements, space);
  Parts parts = growth.grow(Spacing::apart);
  if (growth.typicalUnknowns() > unknowns) {
    parts = growth.grow(Spacing::touching);
    if (allowSingle && growth.hasHighOrder() && growth.typicalUnknowns() > unknowns)
      return diagonalGraph(nodesOfElements.size()).entries;
  }
  return withoutHugeParts(nodesOfElements, space, std::move(parts), kHugeUnknowns);
}

Parts partitionAtCorners(const Graph& nodesOfElements, int nodeCount, const Parts& parts) {
  const Graph members = elementsOfParts(parts);
  const Graph partsOfNode = transpose(multiply(members, nodesOfElements, nodeCount), nodeCount);
  const Graph touched = multiply(nodesOfElements, partsOfNode, members.size());
  std::vector<int> fewer(touched.size());  // so that the elements that touch most come first
  const int most = longestRange(touched.starts);
  for (int element = 0; element < touched.size(); ++element)
    fewer[element] = most - touched[element].size();

  Parts corners(parts.size(), -1);
  std::vector<int> meetsAt(members.size(), -1);
  int count = 0;
  const Graph order = membersOf(fewer, most + 1);
  for (const int seed : order.entries) {
    if (corners[seed] >= 0) continue;
    for (const int part : touched[seed]) meetsAt[part] = count;
    const auto meetsHere = [&](int part) { return meetsAt[part] == count; };
    for (const int part : touched[seed]) {
      for (const int element : members[part]) {
        const Indices own = touched[element];
        if (corners[element] < 0 && std::all_of(own.begin(), own.end(), meetsHere))
          corners[element] = count;
      }
    }
    ++count;
  }
  return corners;
}

}  // namespace MueLuAMGe
