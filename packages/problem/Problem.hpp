#pragma once

#include <algorithm>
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
  /// It is the real form of a complex system, as in MueLuAMGe/Complex.hpp.
  bool isComplex = false;
};

/// Visits the rows that get a value: from an element, an entry or a constraint.
template <class Visit>
void forEachFilledRow(const Problem& problem, const Visit& visit) {
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    std::for_each_n(problem.elements.unknowns(e), problem.elements.unknownCount(e), visit);
  }
  for (const auto& [unknown, terms] : problem.elements.constraints()) {
    visit(unknown);
    for (const Elements::Term& term : terms) visit(term.unknown);
  }
  for (const MatrixEntry& entry : problem.entries) visit(entry.row);
  std::for_each(problem.fixed.begin(), problem.fixed.end(), visit);
}

}  // namespace MueLuAMGe
