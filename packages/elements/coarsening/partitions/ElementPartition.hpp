#pragma once

#include <string>

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/level/LocalElements.hpp"

namespace MueLuAMGe {

/// How to partition the elements of a level into cores.
struct PartitionRequest {
  enum class Method { graph, faceWeights, cells, stars };

  Method method = Method::graph;
  int size = 0;              ///< for Method::graph, as in partitionByGraph()
  int unknowns = 0;          ///< for Method::stars, as in partitionAroundNodes()
  bool allowSingle = false;  ///< likewise
  /// For Method::cells: one for each element that this rank was given. Elements of one cell form a
  /// core, or several if they do not hang together.
  std::vector<GridCell> cells;
  bool staggered = true;
};

/// Agglomerates that hold each element once, with all its nodes, and so pose Neumann problems.
/// None spans ranks. Collective.
Agglomerates partitionElements(const LocalElements& elements, const PartitionRequest& request);

/// The number of elements that this rank was given.
int givenElementCount(const LocalElements& elements);

/// Reads sizes such as "2x2" or "4x4x1". Throws InputError, which names the option.
GridCell parseExtents(const std::string& option, const std::string& text);

/// By how much a level's elements are coarsened.
struct Factor {
  int elements = 0;               ///< in an agglomerate; 0 if that is left open
  std::optional<GridCell> brick;  ///< or else the elements along each axis
};

/// The entry for a level in a list such as "64,8" or "5x5,2x2", whose last entry serves all further
/// levels. Throws InputError, which names the option.
Factor factorOfLevel(const std::string& option, const std::string& list, int level);

/// The cells of this rank's given elements, if the elements of all ranks in turn run through a grid
/// with the last axis fastest. Throws InputError if they do not. Collective.
std::vector<GridCell> cellsInGrid(const LocalElements& elements, GridCell grid);

/// Turns cells into those of the bricks that hold them.
void groupIntoBricks(std::vector<GridCell>& cells, GridCell brick);

}  // namespace MueLuAMGe
