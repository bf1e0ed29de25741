#include <algorithm>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "elements/coarsening/partitions/ElementPartition.hpp"

namespace MueLuAMGe {
namespace {

/// Whether the elements around each node lie in one 2x2x2 block of cells.
bool fitsGrid(const LocalElements& elements, const std::vector<GridCell>& cells) {
  for (int node = 0; node < elements.space.size(); ++node) {
    const Indices around = elements.elementsOfNode[node];
    for (const int element : around) {
      if (element >= static_cast<int>(cells.size())) break;  // copies follow
      for (int axis = 0; axis < 3; ++axis) {
        if (std::abs(cells[element][axis] - cells[around[0]][axis]) > 1) return false;
      }
    }
  }
  return true;
}

}  // namespace

GridCell parseExtents(const std::string& option, const std::string& text) {
  GridCell extents{1, 1, 1};
  std::istringstream stream(text);
  for (int& extent : extents) {
    if (!(stream >> extent) || extent < 1) break;
    if (stream.eof()) return extents;
    if (stream.get() != 'x') break;
  }
  throw InputError("option \"" + option + "\" is \"" + text +
                   "\", but must be up to three positive sizes, as in 8x8 or 4x4x2");
}

Factor factorOfLevel(const std::string& option, const std::string& list, int level) {
  const std::string complaint = "option \"" + option + "\" is \"" + list +
                                "\", but must list whole numbers from 2, or 0, as in 64,8; bricks "
                                "such as 4x4x4 may come first";
  std::istringstream entries(list);
  Factor chosen;
  Factor before;
  int number = 0;
  for (std::string entry; std::getline(entries, entry, ','); ++number) {
    Factor factor;
    std::istringstream stream(entry);
    if (entry.find('x') != std::string::npos && (number == 0 || before.brick)) {
      factor.brick = parseExtents(option, entry);
    } else if (!(stream >> factor.elements) || !(stream >> std::ws).eof() || factor.elements < 0 ||
               factor.elements == 1) {
      throw InputError(complaint);
    }
    if (number <= level) chosen = factor;
    before = factor;
  }
  return chosen;
}

std::vector<GridCell> cellsInGrid(const LocalElements& elements, GridCell grid) {
  const Communicator& comm = elements.space.comm();
  std::vector<GridCell> cells(givenElementCount(elements));
  const double total = comm.sum(static_cast<double>(cells.size()));
  if (total != static_cast<double>(grid[0]) * grid[1] * grid[2]) {
    throw InputError(
        "option \"agglomeration: grid\" must give the cells along each axis, one for "
        "each of the " +
        std::to_string(static_cast<long long>(total)) + " elements");
  }
  long long number = comm.sumBefore(static_cast<long long>(cells.size()));
  for (GridCell& cell : cells) {
    cell = {static_cast<int>(number / grid[2] / grid[1]),
            static_cast<int>(number / grid[2] % grid[1]), static_cast<int>(number % grid[2])};
    ++number;
  }
  if (comm.any(!fitsGrid(elements, cells))) {
    throw InputError(
        "the elements do not run through \"agglomeration: grid\" in order; add them with the last "
        "axis fastest and rank after rank, or choose another \"agglomeration: method\"");
  }
  return cells;
}

void groupIntoBricks(std::vector<GridCell>& cells, GridCell brick) {
  for (GridCell& cell : cells) {
    for (int axis = 0; axis < 3; ++axis) cell[axis] /= brick[axis];
  }
}

}  // namespace MueLuAMGe
