#pragma once

// What Abaqus' names of elements and keywords mean for a mesh that amge solves on.

#include <string>
#include <vector>

#include "problem/CellType.hpp"

namespace MueLuAMGe {

struct AbaqusElement {
  const CellType* type = nullptr;  ///< null for springs, masses and the like
  std::vector<std::size_t> order;  ///< our number of each of its nodes
  bool isBeam = false;             ///< which may list a further node for its orientation
  bool isSolid = false;            ///< so that leaving it out would leave a hole
  std::string caveat;              ///< how amge's element differs; empty if it does not
};

/// From a name such as C3D20R, in any letter case.
AbaqusElement abaqusElement(const std::string& name);

enum class KeywordEffect { kNone, kOnResult, kOnMesh };

/// Of a keyword that amge does not use; its name is in lower case and without blanks.
KeywordEffect effectOf(const std::string& keyword);

}  // namespace MueLuAMGe
