#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "io/Notes.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// What a node or a cell takes at the least, for the limit on memory.
constexpr double kBytesPerMeshItem = 64;

/// Turns nodes and cells that refer to each other by arbitrary tags into a Mesh.
class MeshBuilder {
 public:
  explicit MeshBuilder(std::string file) : file_(std::move(file)) { groupSet({}); }

  void addNode(std::int64_t tag, const Point& point) { nodes_.emplace_back(tag, point); }
  /// Must follow the last addNode and precede findNode.
  void finishNodes();
  const Point& point(std::size_t node) const { return nodes_[node].second; }
  /// The node's index, or -1.
  std::int64_t findNode(std::int64_t tag) const;

  void nameGroup(int dimension, std::int64_t number, std::string name);
  /// Registers a set of group numbers for addCell.
  std::size_t groupSet(std::vector<std::int64_t> numbers);
  /// Returns the cell's index.
  std::size_t addCell(const CellType& type, std::int64_t tag, const std::vector<std::size_t>& nodes,
                      std::size_t groupSet = 0, Formulation formulation = {});
  const CellType& typeOf(std::size_t cell) const { return *mesh_.cells[cell].type; }

  // For formats that list each group's members. A member's dimension is that of its group.
  void addToGroup(std::size_t cell, std::int64_t group);
  /// The index of a cell that is one node, or one side of another cell.
  std::size_t cellOfNode(std::size_t node);
  std::size_t cellOfSide(std::size_t cell, std::string_view corners);
  std::vector<std::size_t> nodesOf(std::size_t cell) const;
  /// Whether no other cell of that dimension has the side. Must follow the last addCell.
  bool isOuterSide(std::size_t cell, std::string_view corners);

  /// Cells on the same nodes become one, in all their groups. That is a mistake and gets a note,
  /// unless the format repeats a cell for each of its groups.
  Mesh finish(Notes& notes, bool repeatsForGroups = false);

 private:
  static constexpr std::size_t kUnused = -1;

  using SideKey = std::array<std::size_t, 4>;

  SideKey keyOf(const Cell& cell, std::string_view corners) const;
  /// For each cell, the first that has the same type and nodes, in any order.
  std::vector<std::size_t> firstCopies() const;
  void mergeRepeatedCells(Notes& notes, bool repeatsForGroups);
  void joinGroups();
  void keepNodesOfBody(Notes& notes);
  void listGroups();

  std::string file_;
  std::vector<std::pair<std::int64_t, Point>> nodes_;
  std::map<std::pair<int, std::int64_t>, std::string> groupNames_;
  std::map<std::vector<std::int64_t>, std::size_t> groupSetIndex_;
  std::vector<std::pair<std::size_t, std::int64_t>> members_;
  std::vector<std::size_t> cellOfNode_;
  std::map<std::pair<const CellType*, std::string_view>, Side> sides_;
  std::map<int, std::vector<SideKey>> sideKeys_;  ///< sorted, by the dimension of their cells
  Mesh mesh_;
};

}  // namespace MueLuAMGe
