#pragma once

#include <map>
#include <set>
#include <utility>

#include "io/meshes/GmshNumbers.hpp"
#include "io/meshes/MeshBuilder.hpp"

namespace MueLuAMGe {

/// The points, curves, surfaces and volumes through which format 4.1 puts cells into groups.
class GmshEntities {
 public:
  void read(GmshNumbers& numbers, MeshBuilder& builder) { readAll(numbers, builder, false); }
  /// The pieces into which partitioning has cut them.
  void readPartitioned(GmshNumbers& numbers, MeshBuilder& builder);

  /// Records that the entity has cells, and returns their set of groups.
  std::size_t fill(int dimension, std::int64_t tag);
  /// Names the volumes, or else surfaces, and the partitions of which the file has no cells.
  void noteMissingCells(Notes& notes) const;

 private:
  using Key = std::pair<int, std::int64_t>;
  struct Entity {
    std::size_t groupSet = 0;
    Key whole;                   ///< itself, unless it is a piece
    std::int64_t partition = 0;  ///< the first that a piece lies in
    bool hasCells = false;
  };

  void readAll(GmshNumbers& numbers, MeshBuilder& builder, bool arePieces);

  std::map<Key, Entity> entities_;
  std::int64_t partitions_ = 0;
  std::set<std::int64_t> filledPartitions_;
};

}  // namespace MueLuAMGe
