#include <algorithm>
#include <array>
#include <queue>

#include "elements/coarsening/partitions/Partitioners.hpp"

namespace MueLuAMGe {
namespace {

/// An agglomerate grows across the heaviest face next to the last one crossed, for as long as the
/// weights do not fall. Crossing a face adds 1 to each that shares a node with it, and 1 more to
/// those that share an element too.
class FaceWeights {
 public:
  explicit FaceWeights(const ElementGraph& graph) : parts_(graph.size(), -1) {
    Graph nodes;
    for (int element = 0; element < graph.size(); ++element) {
      for (const int other : graph.neighbours[element]) {
        if (other < element) continue;
        elements_.appendRow(std::array{element, other});
        nodes.appendRow(graph.sharedNodes(element, other));
      }
    }
    facesOfElement_ = transpose(elements_, graph.size());
    facesOfNode_ = transpose(nodes, graph.elementsOfNode.size());
    nodes_ = std::move(nodes);
    weights_.assign(elements_.size(), 0);
    for (int face = 0; face < elements_.size(); ++face) heaviest_.emplace(0, -face);
  }

  Parts agglomerate() {
    for (int part = 0; !heaviest_.empty();) {
      const auto [weight, negatedFace] = heaviest_.top();
      heaviest_.pop();
      if (weights_[-negatedFace] == weight) grow(-negatedFace, part++);
    }
    return parts_;
  }

 private:
  static constexpr int kClosed = -1;

  void grow(int face, int part) {
    std::vector<int> members;
    while (face >= 0) {
      members.insert(members.end(), elements_[face].begin(), elements_[face].end());
      face = cross(face);
    }
    for (const int element : members) {
      parts_[element] = part;
      for (const int own : facesOfElement_[element]) weights_[own] = kClosed;
    }
  }

  /// Returns the face to cross next, or -1.
  int cross(int face) {
    int bar = weights_[face] - 1;
    weights_[face] = kClosed;
    int next = -1;
    for (const int other : openFacesNextTo(face)) {
      const Indices own = elements_[face];
      const bool sharesElement =
          std::find_first_of(own.begin(), own.end(), elements_[other].begin(),
                             elements_[other].end()) != own.end();
      weights_[other] += sharesElement ? 2 : 1;
      heaviest_.emplace(weights_[other], -other);
      if (weights_[other] <= bar) continue;
      bar = weights_[other];
      next = other;
    }
    return next;
  }

  std::vector<int> openFacesNextTo(int face) const {
    std::vector<int> faces;
    for (const int node : nodes_[face]) {
      for (const int other : facesOfNode_[node]) {
        if (weights_[other] != kClosed) faces.push_back(other);
      }
    }
    std::sort(faces.begin(), faces.end());
    faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
    return faces;
  }

  Graph elements_;  ///< the two of each face
  Graph nodes_;
  Graph facesOfElement_;
  Graph facesOfNode_;
  std::vector<int> weights_;
  /// Weight and negated face, so that the first face wins a tie. Entries go stale.
  std::priority_queue<std::pair<int, int>> heaviest_;
  Parts parts_;
};

}  // namespace

Parts partitionByFaceWeights(const ElementGraph& graph) {
  Parts parts = FaceWeights(graph).agglomerate();
  attachLeftovers(graph, parts);
  return parts;
}

}  // namespace MueLuAMGe
