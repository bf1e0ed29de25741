#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// Turns nodes and cells that refer to each other by arbitrary tags into a Mesh.
class MeshBuilder {
 public:
  explicit MeshBuilder(std::string file) : file_(std::move(file)) {}

  void addNode(std::int64_t tag, const Point& point) { nodes_.emplace_back(tag, point); }
  /// Must follow the last addNode and precede findNode.
  void finishNodes();
  /// The node's index, or -1.
  std::int64_t findNode(std::int64_t tag) const;

  void nameGroup(int dimension, std::int64_t number, std::string name);
  /// Registers a set of group numbers for addCell.
  std::size_t groupSet(std::vector<std::int64_t> numbers);
  void addCell(const CellType& type, std::int64_t tag, const std::vector<std::size_t>& nodes,
               std::size_t groupSet);

  /// Format 2.2 repeats a cell for each group that it is in; this leaves one, in all the groups.
  void mergeRepeatedCells();
  Mesh finish();

 private:
  void keepNodesOfBody();
  void listGroups();

  std::string file_;
  std::vector<std::pair<std::int64_t, Point>> nodes_;
  std::map<std::pair<int, std::int64_t>, std::string> groupNames_;
  std::map<std::vector<std::int64_t>, std::size_t> groupSetIndex_;
  Mesh mesh_;
};

}  // namespace MueLuAMGe
