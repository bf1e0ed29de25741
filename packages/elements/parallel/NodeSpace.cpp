#include "elements/parallel/NodeSpace.hpp"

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

}  // namespace MueLuAMGe
