#pragma once

// What Abaqus' names of elements mean for a mesh that amge solves on.

#include <string>
#include <vector>

#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// What each element of a model keeps of its type.
struct AbaqusKind {
  const CellType* type = nullptr;  ///< null for springs, masses and the like
  Formulation formulation;
  int wholeFaces = 0;  ///< how many of S1, S2, ... are the whole cell, as CalculiX counts them
};

struct AbaqusElement {
  AbaqusKind kind;
  std::vector<std::size_t> order;  ///< our number of each of its nodes
  bool isBeam = false;             ///< which may list a further node for its orientation
  bool isSolid = false;            ///< so that leaving it out would leave a hole
  std::string caveat;              ///< how amge's element differs; empty if it does not
};

/// From a name such as C3D20R, in any letter case.
AbaqusElement abaqusElement(const std::string& name);

}  // namespace MueLuAMGe
