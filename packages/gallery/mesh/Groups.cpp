#include "gallery/mesh/Groups.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

using GroupList = std::vector<PhysicalGroup>;

template <class Wanted>
GroupList groupsWhere(const GroupList& groups, const Wanted& wanted) {
  GroupList result;
  std::copy_if(groups.begin(), groups.end(), std::back_inserter(result), wanted);
  return result;
}

std::string describeGroups(const GroupList& groups) {
  constexpr std::size_t kMostShown = 30;
  std::string text = groups.empty() ? "none" : "";
  for (std::size_t i = 0; i < std::min(groups.size(), kMostShown); ++i) {
    text += (i == 0 ? "" : ", ") + groupId(groups[i]);
    if (!groups[i].name.empty()) text += " \"" + groups[i].name + '"';
  }
  if (text.find("\\x") != std::string::npos) text += " (\\x marks bytes that are not UTF-8)";
  return text + (groups.size() > kMostShown ? ", ..." : "");
}

GroupList findGroups(const Mesh& mesh, const std::string& text, GroupUse use) {
  const GroupList usable = groupsWhere(mesh.groups, [&](const auto& group) {
    return use != GroupUse::kMaterial || group.dimension == mesh.dimension;
  });
  GroupList found = groupsWhere(usable, [&](const auto& group) { return group.name == text; });
  const bool isName = !found.empty();
  if (!isName) {
    found = groupsWhere(usable, [&](const auto& group) {
      return text == std::to_string(group.number) || text == groupId(group);
    });
  }
  if (found.empty()) {
    throw InputError("there is no group \"" + text + "\"" +
                     (use == GroupUse::kMaterial ? " of the body" : "") + "; the choice is " +
                     describeGroups(usable));
  }
  const GroupList preferred = groupsWhere(found, [&](const auto& group) {
    if (use == GroupUse::kSupport) return group.dimension < mesh.dimension;
    return !isName || group.dimension == found.back().dimension;  // they are sorted by dimension
  });
  if (!preferred.empty()) found = preferred;
  if (!isName && found.size() > 1) {
    throw InputError("the number " + text + " may mean " + describeGroups(found) +
                     "; give a name, or the dimension too, as in " + groupId(found.back()));
  }
  return found;
}

/// A side of a cell, known by its sorted corner nodes.
struct CellSide {
  std::array<std::size_t, 4> corners;
  const Cell* cell;
  CornerSet set;
};

std::vector<CellSide> sidesOfBody(const Mesh& mesh) {
  std::vector<CellSide> sides;
  for (const Cell& cell : mesh.cells) {
    if (!mesh.isBody(cell)) continue;
    for (const CornerSet set : sideCorners(*cell.type)) {
      CellSide side{{}, &cell, set};
      for (int c = 0, found = 0; c < cell.type->corners; ++c) {
        if ((set >> c & 1) != 0) side.corners.at(found++) = mesh.nodes(cell)[c] + 1;
      }
      std::sort(side.corners.begin(), side.corners.end());
      sides.push_back(side);
    }
  }
  return sides;
}

}  // namespace

std::string groupId(const PhysicalGroup& group) {
  return std::to_string(group.dimension) + "/" + std::to_string(group.number);
}

bool hasGroupNamed(const Mesh& mesh, const std::string& name) {
  return std::any_of(mesh.groups.begin(), mesh.groups.end(),
                     [&](const PhysicalGroup& group) { return group.name == name; });
}

std::vector<const Cell*> cellsOfGroup(const Mesh& mesh, const std::string& group, GroupUse use) {
  const GroupList groups = group.empty() ? GroupList() : findGroups(mesh, group, use);
  std::vector<const Cell*> cells;
  for (const Cell& cell : mesh.cells) {
    const auto holdsCell = [&](const PhysicalGroup& one) { return mesh.isIn(cell, one); };
    if (group.empty() ? mesh.isBody(cell) : std::any_of(groups.begin(), groups.end(), holdsCell)) {
      cells.push_back(&cell);
    }
  }
  if (cells.empty()) {
    throw InputError("the group \"" + group + "\" has no cells on the body; choose another");
  }
  return cells;
}

std::vector<std::size_t> outerNodes(const Mesh& mesh) {
  std::vector<CellSide> sides = sidesOfBody(mesh);
  std::sort(sides.begin(), sides.end(),
            [](const CellSide& a, const CellSide& b) { return a.corners < b.corners; });
  std::vector<std::size_t> nodes;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const CellSide& side = sides[i];
    if (i > 0 && sides[i - 1].corners == side.corners) continue;
    if (i + 1 < sides.size() && sides[i + 1].corners == side.corners) continue;
    const std::vector<CornerSet> places = nodeCorners(*side.cell->type);
    for (std::size_t n = 0; n < places.size(); ++n) {
      if ((places[n] & ~side.set) == 0) nodes.push_back(mesh.nodes(*side.cell)[n]);
    }
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace MueLuAMGe
