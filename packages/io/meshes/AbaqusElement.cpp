#include "io/meshes/AbaqusElement.hpp"

#include <algorithm>
#include <charconv>

#include "io/meshes/AbaqusKeyword.hpp"
#include "io/meshes/VtkOrder.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

struct ElementFamily {
  std::string_view prefixes;  ///< each is followed by the number of nodes
  int dimension;
  std::string_view caveat;
  int wholeFaces = 0;
  bool isPlaneStress = false;
};

constexpr std::string_view kAsSurface = "is read as a surface, with no thickness and no bending";
constexpr std::string_view kAsLine = "is read as a line, with no section";

constexpr std::array<ElementFamily, 9> kElementFamilies{{
    {"c3d dc3d dcc3d ac3d f3d emc3d q3d ec3d", 3, ""},
    {"sc css", 3, "is read as a solid"},
    {"cpe cpeg dc2d dcc2d ac2d", 2, ""},
    {"cps", 2, "", 0, true},
    {"cax cgax dcax dccax acax", 2, "is axisymmetric, but is read as plane"},
    {"s stri m3d", 2, kAsSurface, 2, true},
    {"ds sfm3d r3d", 2, kAsSurface, 2},
    {"dc1d dcc1d", 1, ""},
    {"t2d t3d r2d rb2d rb3d", 1, kAsLine},
}};

const CellType* typeWith(int dimension, int nodes) {
  const auto* found = std::find_if(kCellTypes.begin(), kCellTypes.end(), [&](const auto& type) {
    return type.dimension == dimension && type.nodes == nodes && type.order < 3 && nodes != 14;
  });
  return found == kCellTypes.end() ? nullptr : found;
}

/// Empty where the order is Gmsh's.
std::string_view abaqusNodes(const CellType& type) {
  switch (type.shape) {
    case CellShape::Line:
      return "0 01 1";
    case CellShape::Tetrahedron:
      return kVtkTetrahedron;
    case CellShape::Hexahedron:
      return "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 06 02 46 05 16 27 07";
    case CellShape::Prism:
      return kVtkPrism;
    case CellShape::Pyramid:
      return kVtkPyramid;
    default:
      return "";
  }
}

/// `variant` holds the letters after the number of nodes.
AbaqusElement memberOf(const ElementFamily& family, int nodes, std::string_view variant) {
  AbaqusElement element;
  element.kind = {
      typeWith(family.dimension, nodes), {false, family.isPlaneStress}, family.wholeFaces};
  element.isSolid = family.dimension == 3;
  const auto hasAny = [&](const char* letters) {
    return variant.find_first_of(letters) != std::string_view::npos;
  };
  // Both variants are chosen so that coarse meshes can bend. Only I does without hourglass modes.
  const bool bends = family.dimension > 1 && nodes == 1 << family.dimension && hasAny("ri");
  element.kind.formulation.hasIncompatibleModes = bends;
  if (!family.caveat.empty()) {
    element.caveat = family.caveat;
  } else if (bends && hasAny("rh")) {
    element.caveat = "is read as the element with incompatible modes";
  } else if (!bends && hasAny("rhim")) {
    element.caveat = "is read as the plain, fully integrated element, which may be stiffer";
  }
  return element;
}

}  // namespace

AbaqusElement abaqusElement(const std::string& name) {
  const std::string lower = lowerCase(name) == "stri65" ? "stri6" : lowerCase(name);
  AbaqusElement element;
  for (const ElementFamily& family : kElementFamilies) {
    for (const std::string_view prefix : splitNames(family.prefixes)) {
      if (!startsWith(lower, prefix)) continue;
      int nodes = 0;
      const char* end = lower.data() + lower.size();
      const char* rest = std::from_chars(lower.data() + prefix.size(), end, nodes).ptr;
      if (nodes > 0) element = memberOf(family, nodes, rest);
    }
  }
  if (isAmong("b21 b22 b23 b31 b32 b33", lower.substr(0, 3))) {
    element = memberOf({"", 1, kAsLine, 6}, lower[2] == '2' ? 3 : 2, "");
    element.isBeam = true;
  }
  const CellType* type = element.kind.type;
  if (type != nullptr) element.order = nodeOrder(*type, abaqusNodes(*type));
  return element;
}

}  // namespace MueLuAMGe
