#include "io/meshes/MeshBuilder.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"

namespace MueLuAMGe {

void MeshBuilder::finishNodes() {
  const auto byTag = [](const auto& a, const auto& b) { return a.first < b.first; };
  if (!std::is_sorted(nodes_.begin(), nodes_.end(), byTag)) {
    std::sort(nodes_.begin(), nodes_.end(), byTag);
  }
  const auto twice =
      std::adjacent_find(nodes_.begin(), nodes_.end(),
                         [](const auto& a, const auto& b) { return a.first == b.first; });
  if (twice != nodes_.end()) {
    throw InputError(file_ + ": two nodes have the tag " + std::to_string(twice->first) +
                     "; give each its own");
  }
}

std::int64_t MeshBuilder::findNode(std::int64_t tag) const {
  if (nodes_.empty()) return -1;
  const auto guess = static_cast<std::size_t>(tag) - static_cast<std::size_t>(nodes_[0].first);
  if (guess < nodes_.size() && nodes_[guess].first == tag) return static_cast<std::int64_t>(guess);
  const auto found = std::partition_point(nodes_.begin(), nodes_.end(),
                                          [&](const auto& node) { return node.first < tag; });
  return found != nodes_.end() && found->first == tag ? found - nodes_.begin() : -1;
}

void MeshBuilder::nameGroup(int dimension, std::int64_t number, std::string name) {
  groupNames_[{dimension, number}] = std::move(name);
}

std::size_t MeshBuilder::groupSet(std::vector<std::int64_t> numbers) {
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  const auto [place, isNew] = groupSetIndex_.try_emplace(numbers, mesh_.groupSets.size());
  if (isNew) mesh_.groupSets.push_back(std::move(numbers));
  return place->second;
}

std::size_t MeshBuilder::addCell(const CellType& type, std::int64_t tag,
                                 const std::vector<std::size_t>& nodes, std::size_t groupSet) {
  mesh_.cells.push_back({&type, tag, mesh_.cellNodes.size(), groupSet});
  mesh_.cellNodes.insert(mesh_.cellNodes.end(), nodes.begin(), nodes.end());
  mesh_.dimension = std::max(mesh_.dimension, type.dimension);
  return mesh_.cells.size() - 1;
}

void MeshBuilder::addToGroup(std::size_t cell, std::int64_t group) {
  if (members_.size() == members_.capacity()) {
    requireMemory(static_cast<double>(members_.size()) * 2 * kBytesPerMeshItem, file_);
  }
  members_.emplace_back(cell, group);
}

std::size_t MeshBuilder::cellOfNode(std::size_t node) {
  cellOfNode_.resize(nodes_.size(), kUnused);
  if (cellOfNode_[node] == kUnused) {
    cellOfNode_[node] = addCell(kCellTypes.front(), nodes_[node].first, {node});
  }
  return cellOfNode_[node];
}

std::size_t MeshBuilder::cellOfSide(std::size_t cell, std::string_view corners) {
  const Cell whole = mesh_.cells[cell];
  Side& side = sides_[{whole.type, corners}];
  if (side.type == nullptr) side = sideOf(*whole.type, corners);
  std::vector<std::size_t> nodes = side.nodes;
  for (std::size_t& node : nodes) node = mesh_.nodes(whole)[node];
  return addCell(*side.type, whole.tag, nodes);
}

std::vector<std::size_t> MeshBuilder::nodesOf(std::size_t cell) const {
  const std::size_t* first = mesh_.nodes(mesh_.cells[cell]);
  return {first, first + typeOf(cell).nodes};
}

void MeshBuilder::joinGroups() {
  std::sort(members_.begin(), members_.end());
  for (auto member = members_.begin(); member != members_.end();) {
    const std::size_t cell = member->first;
    std::vector<std::int64_t> numbers = mesh_.groupSets[mesh_.cells[cell].groupSet];
    for (; member != members_.end() && member->first == cell; ++member) {
      numbers.push_back(member->second);
    }
    mesh_.cells[cell].groupSet = groupSet(std::move(numbers));
  }
}

void MeshBuilder::mergeRepeatedCells() {
  std::vector<Cell>& cells = mesh_.cells;
  const auto precedes = [&](std::size_t i, std::size_t j) {
    if (cells[i].type != cells[j].type) return cells[i].type < cells[j].type;
    const std::size_t* a = mesh_.nodes(cells[i]);
    const std::size_t* b = mesh_.nodes(cells[j]);
    return std::lexicographical_compare(a, a + cells[i].type->nodes, b, b + cells[j].type->nodes);
  };
  std::vector<std::size_t> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), precedes);
  for (std::size_t first = 0, next = 1; first < order.size(); first = next++) {
    while (next < order.size() && !precedes(order[first], order[next])) ++next;
    if (next == first + 1) continue;
    std::vector<std::int64_t> numbers;
    for (std::size_t i = first; i < next; ++i) {
      const std::vector<std::int64_t>& more = mesh_.groupSets[cells[order[i]].groupSet];
      numbers.insert(numbers.end(), more.begin(), more.end());
      if (i > first) cells[order[i]].type = nullptr;
    }
    cells[order[first]].groupSet = groupSet(std::move(numbers));
  }
  const auto isRepeat = [](const Cell& cell) { return cell.type == nullptr; };
  cells.erase(std::remove_if(cells.begin(), cells.end(), isRepeat), cells.end());
}

void MeshBuilder::keepNodesOfBody(Notes& notes) {
  std::vector<std::size_t> newIndex(nodes_.size(), kUnused);
  for (const Cell& cell : mesh_.cells) {
    if (!mesh_.isBody(cell)) continue;
    std::for_each_n(mesh_.nodes(cell), cell.type->nodes, [&](auto node) { newIndex[node] = 0; });
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    if (newIndex[node] == kUnused) continue;
    newIndex[node] = mesh_.points.size();
    mesh_.points.push_back(nodes_[node].second);
  }
  for (std::size_t& node : mesh_.cellNodes) node = newIndex[node];
  const auto isDetached = [&](const Cell& cell) {
    return std::count(mesh_.nodes(cell), mesh_.nodes(cell) + cell.type->nodes, kUnused) > 0;
  };
  const auto lost = std::count_if(mesh_.cells.begin(), mesh_.cells.end(), [&](const Cell& cell) {
    return cell.type->dimension == mesh_.dimension - 1 && isDetached(cell);
  });
  if (lost > 0) {
    notes.push_back(std::to_string(lost) +
                    " boundary cells lie off the body and are left out; if a part is missing, mesh "
                    "its volume and put it in a physical group");
  }
  if (const std::size_t dropped = nodes_.size() - mesh_.points.size(); dropped > 0) {
    notes.push_back(std::to_string(dropped) + " of " + std::to_string(nodes_.size()) +
                    " nodes are in no cell of the body, and have no row in --rhs or --solution");
  }
  mesh_.cells.erase(std::remove_if(mesh_.cells.begin(), mesh_.cells.end(), isDetached),
                    mesh_.cells.end());
}

void MeshBuilder::listGroups() {
  std::set<std::pair<int, std::size_t>> seen;
  for (const Cell& cell : mesh_.cells) {
    if (!seen.insert({cell.type->dimension, cell.groupSet}).second) continue;
    for (const std::int64_t number : mesh_.groupSets[cell.groupSet]) {
      groupNames_.try_emplace({cell.type->dimension, number});
    }
  }
  for (const auto& [key, name] : groupNames_) mesh_.groups.push_back({key.first, key.second, name});
}

Mesh MeshBuilder::finish(Notes& notes) {
  if (mesh_.dimension == 0) {
    throw InputError(file_ +
                     ": the mesh has no cells; the file is truncated, or the mesher left them out "
                     "because the body is in no physical group");
  }
  joinGroups();
  keepNodesOfBody(notes);
  listGroups();
  return std::move(mesh_);
}

}  // namespace MueLuAMGe
