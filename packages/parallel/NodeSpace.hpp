#pragma once

#include <cstdint>
#include <unordered_map>

#include "MueLuAMGe/GlobalIndex.hpp"
#include "kernels/sparse/Graph.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// A node's name on every rank. Naming its owner spares the set-up a directory.
struct NodeId {
  int rank;
  int index;
  std::int64_t key() const { return (std::int64_t{rank} << 32U) + index; }
  static NodeId withKey(std::int64_t key) {
    return {static_cast<int>(key >> 32U), static_cast<int>(key & 0x7FFFFFFF)};
  }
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
  int unknownsIn(Indices nodes) const {
    int count = 0;
    for (const int node : nodes) count += sizeOf(node);
    return count;
  }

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
      appendRange(starts_, unknowns);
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

/// A view of the owned nodes' lists of nodes as a matrix with no values.
SparseRows patternOfNodes(const Graph& lists, const NodeSpace& space);

/// Flags the lists of nodes that hold a ghost.
std::vector<char> listsWithGhosts(const Graph& lists, const NodeSpace& space);

/// Appends the ghosts' values to those of the owned nodes, where node i has those from starts[i] to
/// starts[i + 1]. It is for one use on the host; a Halo keeps its buffers for many. Collective.
template <class T>
std::vector<T> withGhosts(const NodeSpace& space, std::vector<T> values,
                          const std::vector<int>& starts) {
  Mail mail;
  for (const auto& [rank, nodes] : nodesWantedBy(space)) {
    for (const int node : nodes)
      mail[rank].write(values.data() + starts[node], starts[node + 1] - starts[node]);
  }
  mail = space.comm().exchange(std::move(mail));
  values.resize(starts[space.owned()]);
  for (int node = space.owned(); node < space.size(); ++node)
    mail[space.idOf(node).rank].readOnto(values, starts[node + 1] - starts[node]);
  return values;
}

/// With one value to an unknown.
inline std::vector<GlobalIndex> withGhosts(const NodeSpace& space, std::vector<GlobalIndex> owned) {
  return withGhosts(space, std::move(owned), space.starts());
}

/// With one value to a node.
template <class T>
std::vector<T> withGhostNodes(const NodeSpace& space, std::vector<T> owned) {
  return withGhosts(space, std::move(owned), diagonalGraph(space.size()).starts);
}

/// Given a value for each node, ghosts included, the highest that any rank has for it. Collective.
template <class T>
std::vector<T> highestOverRanks(const NodeSpace& space, std::vector<T> values) {
  Mail mail;
  for (int node = space.owned(); node < space.size(); ++node) {
    Message& message = mail[space.idOf(node).rank];
    message.write(space.idOf(node).index);
    message.write(values[node]);
  }
  for (auto& [rank, message] : space.comm().exchange(std::move(mail))) {
    while (!message.atEnd()) {
      T& value = values[message.template read<int>()];
      value = std::max(value, message.template read<T>());
    }
  }
  return withGhostNodes(space, std::move(values));
}

}  // namespace MueLuAMGe
