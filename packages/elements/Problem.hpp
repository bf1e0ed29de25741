#pragma once

#include <vector>

#include "MueLuAMGe/Elements.hpp"

namespace MueLuAMGe {

/// Some rows of a dense table with one row per unknown.
struct RowTable {
  int columns = 0;  ///< 0: the table is absent
  std::vector<GlobalIndex> rows;
  std::vector<double> values;  ///< row after row
};

struct MatrixEntry {
  GlobalIndex row;
  GlobalIndex column;
  double value;
};

/// A rank's share of a linear system, as a reader or the gallery makes it. Any rank may hold any
/// part: a reader puts everything on one rank, the gallery spreads it.
struct Problem {
  GlobalIndex unknowns = 0;  ///< of the whole system, numbered from 0
  Elements elements;
  std::vector<MatrixEntry> entries;  ///< of an assembled matrix, both triangles; repeats add up
  std::vector<GlobalIndex> fixed;    ///< unknowns held at zero that keep their number
  RowTable rhs;                      ///< repeated rows add up
  RowTable coordinates;              ///< of each unknown's node
  RowTable nullspace;
  int unknownsPerNode = 0;  ///< where all nodes are alike and numbered node by node; else 0
};

}  // namespace MueLuAMGe
