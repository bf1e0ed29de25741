#pragma once

#include <string>
#include <string_view>

#include "io/Notes.hpp"
#include "io/meshes/VtkOrder.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// A mesh in Exodus II, whose element blocks, side sets and node sets become groups. Its points
/// keep the order of the file.
Mesh parseExodus(std::string bytes, const std::string& name, Notes& notes);

struct ExodusShape {
  std::string_view name;  ///< of which the first three letters count
  CellShape shape;
  std::string_view nodes;  ///< empty where the order is Gmsh's
};

/// The first name of each shape is the one to write.
inline constexpr std::array<ExodusShape, 15> kExodusShapes{{
    {"SPHERE", CellShape::Point, ""},
    {"CIRCLE", CellShape::Point, ""},
    {"BAR", CellShape::Line, ""},
    {"BEAM", CellShape::Line, ""},
    {"TRUSS", CellShape::Line, ""},
    {"EDGE", CellShape::Line, ""},
    {"LINE", CellShape::Line, ""},
    {"ROD", CellShape::Line, ""},
    {"TRI", CellShape::Triangle, ""},
    {"QUAD", CellShape::Quadrilateral, ""},
    {"SHELL", CellShape::Quadrilateral, ""},
    {"TETRA", CellShape::Tetrahedron, kVtkTetrahedron},
    {"HEX", CellShape::Hexahedron,
     "0 1 2 3 4 5 6 7 01 12 23 30 04 15 26 37 45 56 67 74 06 02 46 07 16 05 27"},
    {"WEDGE", CellShape::Prism, "0 1 2 3 4 5 01 12 20 03 14 25 34 45 53 04 15 05"},
    {"PYRAMID", CellShape::Pyramid, "0 1 2 3 4 01 12 23 30 04 14 24 34 02"},
}};

}  // namespace MueLuAMGe
