#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// What a group is wanted for, which settles a name or number that several dimensions use.
enum class GroupUse {
  kMaterial,  ///< only groups of the body count
  kSupport,   ///< all of a name's boundary groups; the body's only if there are none
  kLoad       ///< a name's groups of the highest dimension
};

/// The cells of a group that is given by name, by number or as DIMENSION/NUMBER; of the body if
/// `group` is empty. Throws InputError if it is unknown, ambiguous or without cells.
std::vector<const Cell*> cellsOfGroup(const Mesh& mesh, const std::string& group, GroupUse use);

bool hasGroupNamed(const Mesh& mesh, const std::string& name);
/// Whether a group of single nodes has the name.
bool namesNodes(const Mesh& mesh, const std::string& name);

/// As in 2/5.
std::string groupId(const PhysicalGroup& group);

}  // namespace MueLuAMGe
