#include "gallery/mesh/Groups.hpp"

#include <strings.h>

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
  if (groups.empty()) {
    return "empty; define groups or sets in the mesher (Gmsh's Mesh.SaveAll drops them from format "
           "2.2)";
  }
  std::string text;
  for (std::size_t i = 0; i < std::min(groups.size(), kMostShown); ++i) {
    text += (i == 0 ? "" : ", ") + groupId(groups[i]);
    if (!groups[i].name.empty()) text += " \"" + groups[i].name + '"';
  }
  if (text.find("\\x") != std::string::npos) text += " (\\x marks bytes that are not UTF-8)";
  return text + (groups.size() > kMostShown ? ", ..." : "");
}

/// Where the format ignores case, so does this, and the prefix "Instance." may then be left out.
GroupList groupsNamed(const Mesh& mesh, const GroupList& groups, const std::string& name) {
  if (!mesh.namesIgnoreCase) {
    return groupsWhere(groups, [&](const auto& group) { return group.name == name; });
  }
  const auto matchesFrom = [&](const PhysicalGroup& group, std::size_t first) {
    return strcasecmp(group.name.c_str() + first, name.c_str()) == 0;
  };
  GroupList whole = groupsWhere(groups, [&](const auto& group) { return matchesFrom(group, 0); });
  if (!whole.empty()) return whole;
  return groupsWhere(
      groups, [&](const auto& group) { return matchesFrom(group, group.name.find('.') + 1); });
}

GroupList findGroups(const Mesh& mesh, const std::string& text, GroupUse use) {
  const GroupList usable = groupsWhere(mesh.groups, [&](const auto& group) {
    return use != GroupUse::kMaterial || group.dimension == mesh.dimension;
  });
  GroupList found = groupsNamed(mesh, usable, text);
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

}  // namespace

std::string groupId(const PhysicalGroup& group) {
  return std::to_string(group.dimension) + "/" + std::to_string(group.number);
}

bool hasGroupNamed(const Mesh& mesh, const std::string& name) {
  return !groupsNamed(mesh, mesh.groups, name).empty();
}

bool namesNodes(const Mesh& mesh, const std::string& name) {
  const GroupList groups = groupsNamed(mesh, mesh.groups, name);
  return !groups.empty() && groups.front().dimension == 0;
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

}  // namespace MueLuAMGe
