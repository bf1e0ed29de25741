#pragma once

#include <cstddef>
#include <vector>

#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// A whole table of numbers, as a file holds it.
struct DenseTable {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> values;          ///< row after row
  std::vector<double> imaginary = {};  ///< likewise; empty unless the table is complex
};

/// Gives each row of the table to `repeat` consecutive unknowns.
RowTable toRowTable(DenseTable table, std::size_t repeat = 1);

/// Gives each unknown the coordinates of its node, and sets unknownsPerNode. Returns false, and
/// changes nothing, unless all nodes can have equally many unknowns.
bool attachCoordinates(DenseTable nodes, Problem& problem);

}  // namespace MueLuAMGe
