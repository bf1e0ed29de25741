#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "problem/CellType.hpp"

namespace MueLuAMGe {

/// How a file asks for a cell's elasticity to be discretized.
struct Formulation {
  bool hasIncompatibleModes = false;  ///< for a quadrilateral or hexahedron of first order
  bool isPlaneStress = false;
};

struct Cell {
  const CellType* type;
  std::int64_t tag;       ///< its number in the file
  std::size_t firstNode;  ///< in Mesh::cellNodes
  std::size_t groupSet;   ///< in Mesh::groupSets
  Formulation formulation = {};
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
  bool namesIgnoreCase = false;  ///< as they do in Abaqus and Exodus II
  /// The keywords of a whole job that were not read: those of materials, and all others.
  std::string unreadMaterials;
  std::string unreadConditions;

  const std::size_t* nodes(const Cell& cell) const { return &cellNodes[cell.firstNode]; }
  bool isBody(const Cell& cell) const { return cell.type->dimension == dimension; }
  bool isIn(const Cell& cell, const PhysicalGroup& group) const;
  /// 0 for a cell in no group.
  std::int64_t lowestGroup(const Cell& cell) const {
    return groupSets[cell.groupSet].empty() ? 0 : groupSets[cell.groupSet].front();
  }
  /// How many of the axes x, y and z the points need.
  int spannedAxes() const;
};

}  // namespace MueLuAMGe
