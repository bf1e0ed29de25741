#include "parallel/NodeSpace.hpp"

#include <algorithm>

#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {

std::map<int, std::vector<int>> ghostsByOwner(const NodeSpace& space) {
  std::map<int, std::vector<int>> ghosts;
  for (int node = space.owned(); node < space.size(); ++node)
    ghosts[space.idOf(node).rank].push_back(node);
  return ghosts;
}

std::map<int, std::vector<int>> nodesWantedBy(const NodeSpace& space) {
  Mail requests;
  for (int node = space.owned(); node < space.size(); ++node) {
    requests[space.idOf(node).rank].write(space.idOf(node).index);
  }
  std::map<int, std::vector<int>> wanted;
  for (auto& [rank, request] : space.comm().exchange(std::move(requests))) {
    while (!request.atEnd()) wanted[rank].push_back(request.read<int>());
  }
  return wanted;
}

SparseRows patternOfNodes(const Graph& lists, const NodeSpace& space) {
  std::vector<GlobalIndex> keys(space.size());
  for (int node = 0; node < space.size(); ++node) keys[node] = space.idOf(node).key();
  const auto rowOf = [rank = space.comm().rank()](GlobalIndex key) {
    return NodeId::withKey(key).rank == rank ? NodeId::withKey(key).index : -1;
  };
  const auto ownersOf = [](const std::vector<GlobalIndex>& wanted) {
    std::vector<int> owners(wanted.size());
    for (std::size_t k = 0; k < wanted.size(); ++k) owners[k] = NodeId::withKey(wanted[k]).rank;
    return owners;
  };
  return {{space.comm(), {keys.begin(), keys.begin() + space.owned()}, rowOf, ownersOf},
          keys,
          {lists.starts.begin(), lists.starts.end()},
          lists.entries.data(),
          nullptr,
          nullptr};
}

std::vector<char> listsWithGhosts(const Graph& lists, const NodeSpace& space) {
  std::vector<char> flags(lists.size(), 0);
  if (space.size() == space.owned()) return flags;
  hostFor("find boundary", lists.size(), workOf(lists), [&](int i) {
    flags[i] = std::any_of(lists[i].begin(), lists[i].end(),
                           [&](int node) { return node >= space.owned(); });
  });
  return flags;
}

}  // namespace MueLuAMGe
