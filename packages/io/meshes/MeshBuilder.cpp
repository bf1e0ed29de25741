#include "io/meshes/MeshBuilder.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/text/Text.hpp"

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
                                 const std::vector<std::size_t>& nodes, std::size_t groupSet,
                                 Formulation formulation) {
  mesh_.cells.push_back({&type, tag, mesh_.cellNodes.size(), groupSet, formulation});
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

MeshBuilder::SideKey MeshBuilder::keyOf(const Cell& cell, std::string_view corners) const {
  SideKey key{};
  for (std::size_t c = 0; c < corners.size(); ++c) key[c] = mesh_.nodes(cell)[corners[c] - '0'] + 1;
  std::sort(key.begin(), key.end());
  return key;
}

bool MeshBuilder::isOuterSide(std::size_t cell, std::string_view corners) {
  std::vector<SideKey>& keys = sideKeys_[typeOf(cell).dimension];
  if (keys.empty()) {
    const std::vector<std::size_t> copies = firstCopies();
    for (std::size_t i = 0; i < copies.size(); ++i) {
      if (copies[i] != i || typeOf(i).dimension != typeOf(cell).dimension) continue;
      for (const auto side : sideNames(typeOf(i))) keys.push_back(keyOf(mesh_.cells[i], side));
    }
    std::sort(keys.begin(), keys.end());
  }
  const auto [first, end] =
      std::equal_range(keys.begin(), keys.end(), keyOf(mesh_.cells[cell], corners));
  return end - first <= 1;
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

std::vector<std::size_t> MeshBuilder::firstCopies() const {
  const std::vector<Cell>& cells = mesh_.cells;
  std::vector<std::size_t> sorted = mesh_.cellNodes;
  const auto begin = [&](std::size_t i) { return sorted.begin() + cells[i].firstNode; };
  const auto end = [&](std::size_t i) { return begin(i) + cells[i].type->nodes; };
  for (std::size_t i = 0; i < cells.size(); ++i) std::sort(begin(i), end(i));
  const auto precedes = [&](std::size_t i, std::size_t j) {
    if (cells[i].type != cells[j].type) return cells[i].type < cells[j].type;
    return std::lexicographical_compare(begin(i), end(i), begin(j), end(j));
  };
  std::vector<std::size_t> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::size_t> copies = order;
  std::stable_sort(order.begin(), order.end(), precedes);
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (!precedes(order[k - 1], order[k])) copies[order[k]] = copies[order[k - 1]];
  }
  return copies;
}

void MeshBuilder::mergeRepeatedCells(Notes& notes, bool repeatsForGroups) {
  std::vector<Cell>& cells = mesh_.cells;
  const std::vector<std::size_t> copies = firstCopies();
  for (auto& member : members_) member.first = copies[member.first];
  std::vector<std::string> repeated;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (copies[i] == i) continue;
    for (const auto number : mesh_.groupSets[cells[i].groupSet]) addToGroup(copies[i], number);
    const bool isMeant = repeatsForGroups && cells[i].groupSet != cells[copies[i]].groupSet;
    if (mesh_.isBody(cells[i]) && !isMeant) repeated.push_back(std::to_string(cells[i].tag));
    cells[i].type = nullptr;
  }
  joinGroups();
  const auto isRepeat = [](const Cell& cell) { return cell.type == nullptr; };
  cells.erase(std::remove_if(cells.begin(), cells.end(), isRepeat), cells.end());
  if (repeated.empty()) return;
  notes.push_back(
      std::to_string(repeated.size()) +
      " cells have the same nodes as an earlier one, which counts once: " + listed(repeated));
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

Mesh MeshBuilder::finish(Notes& notes, bool repeatsForGroups) {
  if (mesh_.dimension == 0) {
    throw InputError(file_ +
                     ": the mesh has no cells; the file is truncated, or the mesher left them out "
                     "because the body is in no physical group");
  }
  mergeRepeatedCells(notes, repeatsForGroups);
  keepNodesOfBody(notes);
  listGroups();
  return std::move(mesh_);
}

}  // namespace MueLuAMGe
