#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace MueLuAMGe {

enum class CellShape { Point, Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Prism };

/// A kind of cell. Its nodes are in Gmsh's order: the corners, then the midpoints.
struct CellType {
  std::string_view name;
  int gmshNumber;
  CellShape shape;
  int dimension;
  int corners;
  int nodes;
};

inline constexpr std::array<CellType, 16> kCellTypes{{
    {"point", 15, CellShape::Point, 0, 1, 1},
    {"line2", 1, CellShape::Line, 1, 2, 2},
    {"line3", 8, CellShape::Line, 1, 2, 3},
    {"triangle3", 2, CellShape::Triangle, 2, 3, 3},
    {"triangle6", 9, CellShape::Triangle, 2, 3, 6},
    {"quadrilateral4", 3, CellShape::Quadrilateral, 2, 4, 4},
    {"quadrilateral8", 16, CellShape::Quadrilateral, 2, 4, 8},
    {"quadrilateral9", 10, CellShape::Quadrilateral, 2, 4, 9},
    {"tetrahedron4", 4, CellShape::Tetrahedron, 3, 4, 4},
    {"tetrahedron10", 11, CellShape::Tetrahedron, 3, 4, 10},
    {"hexahedron8", 5, CellShape::Hexahedron, 3, 8, 8},
    {"hexahedron20", 17, CellShape::Hexahedron, 3, 8, 20},
    {"hexahedron27", 12, CellShape::Hexahedron, 3, 8, 27},
    {"prism6", 6, CellShape::Prism, 3, 6, 6},
    {"prism15", 18, CellShape::Prism, 3, 6, 15},
    {"prism18", 13, CellShape::Prism, 3, 6, 18},
}};

/// Some corners of a cell: bit i stands for corner i.
using CornerSet = unsigned;

/// Reads a list such as "01 12 20".
std::vector<CornerSet> cornerSets(std::string_view list);

/// For each node, the corners at whose centre it lies in the reference cell.
std::vector<CornerSet> nodeCorners(const CellType& type);

/// The corners of each side: faces in three dimensions, edges in two.
std::vector<CornerSet> sideCorners(const CellType& type);

using Point = std::array<double, 3>;

struct Cell {
  const CellType* type;
  std::int64_t tag;       ///< its number in the file
  std::size_t firstNode;  ///< in Mesh::cellNodes
  std::size_t groupSet;   ///< in Mesh::groupSets
};

/// Numbers, and often names, repeat across dimensions.
struct PhysicalGroup {
  int dimension;
  std::int64_t number;
  std::string name;  ///< may be empty
};

struct Mesh {
  int dimension = 0;  ///< of the body; lower-dimensional cells only mark its boundary
  std::vector<Point> points;
  std::vector<Cell> cells;
  std::vector<std::size_t> cellNodes;
  std::vector<PhysicalGroup> groups;
  /// Sorted numbers of the groups, of its own dimension, that a cell belongs to.
  std::vector<std::vector<std::int64_t>> groupSets;

  const std::size_t* nodes(const Cell& cell) const { return &cellNodes[cell.firstNode]; }
  bool isBody(const Cell& cell) const { return cell.type->dimension == dimension; }
  bool isIn(const Cell& cell, const PhysicalGroup& group) const;
};

}  // namespace MueLuAMGe
