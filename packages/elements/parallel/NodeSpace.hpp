#pragma once

#include <cstdint>
#include <unordered_map>

#include "elements/parallel/Communicator.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// A node's name on every rank. Naming its owner spares the set-up a directory.
struct NodeId {
  int rank;
  int index;
  std::int64_t key() const { return (std::int64_t{rank} << 32U) + index; }
};

/// The nodes that a rank knows: its own, then ghosts. Their unknowns are numbered node by node.
class NodeSpace {
 public:
  NodeSpace(Communicator comm, std::vector<int> ownedStarts)
      : comm_(comm), starts_(std::move(ownedStarts)), owned_(size()) {}

  const Communicator& comm() const { return comm_; }
  int size() const { return static_cast<int>(starts_.size()) - 1; }
  int owned() const { return owned_; }
  int unknowns() const { return starts_.back(); }
  int ownedUnknowns() const { return starts_[owned_]; }
  int sizeOf(int node) const { return starts_[node + 1] - starts_[node]; }

  /// The first unknown of each node, and the end.
  const std::vector<int>& starts() const { return starts_; }
  std::vector<int> ownedStarts() const { return {starts_.begin(), starts_.begin() + owned_ + 1}; }

  NodeId idOf(int node) const {
    return node < owned_ ? NodeId{comm_.rank(), node} : ghosts_[node - owned_];
  }

  /// The local number of a node, which becomes a ghost if it is new here.
  int include(NodeId id, int unknowns) {
    if (id.rank == comm_.rank()) return id.index;
    const auto [place, isNew] = ghostOfKey_.try_emplace(id.key(), size());
    if (isNew) {
      ghosts_.push_back(id);
      starts_.push_back(starts_.back() + unknowns);
    }
    return place->second;
  }

 private:
  Communicator comm_;
  std::vector<int> starts_;
  int owned_;
  std::vector<NodeId> ghosts_;
  std::unordered_map<std::int64_t, int> ghostOfKey_;
};

/// For each other rank, the owned nodes that it holds as ghosts, in its order. Collective.
std::map<int, std::vector<int>> nodesWantedBy(const NodeSpace& space);

/// For each other rank, the ghosts that it owns.
std::map<int, std::vector<int>> ghostsByOwner(const NodeSpace& space);

}  // namespace MueLuAMGe
