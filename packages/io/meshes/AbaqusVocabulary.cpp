#include "io/meshes/AbaqusVocabulary.hpp"

#include <algorithm>
#include <charconv>

#include "io/meshes/VtkOrder.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

struct ElementFamily {
  std::string_view prefixes;  ///< each is followed by the number of nodes
  int dimension;
  std::string_view caveat;
};

constexpr std::array<ElementFamily, 8> kElementFamilies{{
    {"c3d dc3d dcc3d ac3d f3d emc3d q3d ec3d", 3, ""},
    {"sc css", 3, "is read as a plain solid"},
    {"cpe cpeg dc2d dcc2d ac2d", 2, ""},
    {"cps", 2, "is plane stress, but elasticity in the plane is solved as plane strain"},
    {"cax cgax dcax dccax acax", 2, "is axisymmetric, but is read as plane"},
    {"s ds stri m3d sfm3d r3d", 2, "is read as a surface, with no thickness and no bending"},
    {"dc1d dcc1d", 1, ""},
    {"t2d t3d r2d rb2d rb3d", 1, "is read as a line, with no section"},
}};

const CellType* typeWith(int dimension, int nodes) {
  const auto* found = std::find_if(kCellTypes.begin(), kCellTypes.end(), [&](const auto& type) {
    return type.dimension == dimension && type.nodes == nodes && type.order < 3;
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

bool isAmong(std::string_view list, std::string_view word) {
  const std::vector<std::string_view> words = splitNames(list);
  return std::count(words.begin(), words.end(), word) > 0;
}

}  // namespace

AbaqusElement abaqusElement(const std::string& name) {
  const std::string lower = lowerCase(name) == "stri65" ? "stri6" : lowerCase(name);
  AbaqusElement element;
  for (const auto& [prefixes, dimension, caveat] : kElementFamilies) {
    for (const std::string_view prefix : splitNames(prefixes)) {
      if (!startsWith(lower, prefix)) continue;
      int nodes = 0;
      const char* end = lower.data() + lower.size();
      const char* rest = std::from_chars(lower.data() + prefix.size(), end, nodes).ptr;
      if (nodes <= 0) continue;
      element.type = typeWith(dimension, nodes);
      element.isSolid = dimension == 3;
      element.caveat = caveat;
      if (caveat.empty() && std::string_view(rest).find_first_of("rhim") != std::string::npos) {
        element.caveat = "is read as the plain, fully integrated element, which may be stiffer";
      }
    }
  }
  if (isAmong("b21 b22 b23 b31 b32 b33", lower.substr(0, 3))) {
    element = {typeWith(1, lower[2] == '2' ? 3 : 2),
               {},
               true,
               false,
               "is read as a line, with no section"};
  }
  if (element.type != nullptr && element.type->nodes != 14) {
    element.order = nodeOrder(*element.type, abaqusNodes(*element.type));
  } else {
    element.type = nullptr;
  }
  return element;
}

KeywordEffect effectOf(const std::string& keyword) {
  if (isAmong("ngen nfill ncopy nmap elgen elcopy system import", keyword)) {
    return KeywordEffect::kOnMesh;
  }
  const bool isHarmless =
      isAmong(
          "heading assembly endassembly step endstep static restart monitor controls "
          "solvercontrols timepoints",
          keyword) ||
      keyword.find("output") != std::string::npos || keyword.find("print") != std::string::npos ||
      keyword.find("file") != std::string::npos;
  return isHarmless ? KeywordEffect::kNone : KeywordEffect::kOnResult;
}

}  // namespace MueLuAMGe
