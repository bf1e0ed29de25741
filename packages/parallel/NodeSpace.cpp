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
