#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace MueLuAMGe {

using Point = std::array<double, 3>;

enum class CellShape {
  Point,
  Line,
  Triangle,
  Quadrilateral,
  Tetrahedron,
  Hexahedron,
  Prism,
  Pyramid
};

/// A kind of cell. Its nodes are in Gmsh's order: corners, then edges, faces and the interior.
struct CellType {
  std::string_view name;
  int gmshNumber;
  CellShape shape;
  int dimension;
  int order;
  int corners;
  int nodes;
};

inline constexpr std::array<CellType, 28> kCellTypes{{
    {"point", 15, CellShape::Point, 0, 1, 1, 1},
    {"line2", 1, CellShape::Line, 1, 1, 2, 2},
    {"line3", 8, CellShape::Line, 1, 2, 2, 3},
    {"line4", 26, CellShape::Line, 1, 3, 2, 4},
    {"triangle3", 2, CellShape::Triangle, 2, 1, 3, 3},
    {"triangle6", 9, CellShape::Triangle, 2, 2, 3, 6},
    {"triangle10", 21, CellShape::Triangle, 2, 3, 3, 10},
    {"quadrilateral4", 3, CellShape::Quadrilateral, 2, 1, 4, 4},
    {"quadrilateral8", 16, CellShape::Quadrilateral, 2, 2, 4, 8},
    {"quadrilateral9", 10, CellShape::Quadrilateral, 2, 2, 4, 9},
    {"quadrilateral12", 39, CellShape::Quadrilateral, 2, 3, 4, 12},
    {"quadrilateral16", 36, CellShape::Quadrilateral, 2, 3, 4, 16},
    {"tetrahedron4", 4, CellShape::Tetrahedron, 3, 1, 4, 4},
    {"tetrahedron10", 11, CellShape::Tetrahedron, 3, 2, 4, 10},
    {"tetrahedron20", 29, CellShape::Tetrahedron, 3, 3, 4, 20},
    {"hexahedron8", 5, CellShape::Hexahedron, 3, 1, 8, 8},
    {"hexahedron20", 17, CellShape::Hexahedron, 3, 2, 8, 20},
    {"hexahedron27", 12, CellShape::Hexahedron, 3, 2, 8, 27},
    {"hexahedron32", 99, CellShape::Hexahedron, 3, 3, 8, 32},
    {"hexahedron64", 92, CellShape::Hexahedron, 3, 3, 8, 64},
    {"prism6", 6, CellShape::Prism, 3, 1, 6, 6},
    {"prism15", 18, CellShape::Prism, 3, 2, 6, 15},
    {"prism18", 13, CellShape::Prism, 3, 2, 6, 18},
    {"prism40", 90, CellShape::Prism, 3, 3, 6, 40},
    {"pyramid5", 7, CellShape::Pyramid, 3, 1, 5, 5},
    {"pyramid13", 19, CellShape::Pyramid, 3, 2, 5, 13},
    {"pyramid14", 14, CellShape::Pyramid, 3, 2, 5, 14},
    {"pyramid30", 118, CellShape::Pyramid, 3, 3, 5, 30},
}};

/// Null if there is none.
const CellType* findCellType(CellShape shape, std::size_t nodes);

// A node is named by the corners whose mean it is in the reference cell: "01" halves an edge, and
// "001" lies a third along it. A side is named by its corners, in order.

/// Splits a list such as "01 12 20".
std::vector<std::string_view> splitNames(std::string_view list);

std::vector<std::string_view> nodeNames(const CellType& type);

/// Faces in three dimensions, edges in two and ends in one, as Exodus II numbers them.
std::vector<std::string_view> sideNames(const CellType& type);

/// Where a node lies in the reference cell, which is that of Gmsh and of Intrepid2.
Point referencePoint(CellShape shape, std::string_view node);

/// Our number of each node in another format's list, as far as the cell has them. An empty list
/// stands for our own.
std::vector<std::size_t> nodeOrder(const CellType& type, std::string_view list);

/// A side as a cell of its own.
struct Side {
  const CellType* type = nullptr;
  std::vector<std::size_t> nodes;  ///< their numbers within the whole cell
};
Side sideOf(const CellType& type, std::string_view corners);

}  // namespace MueLuAMGe
