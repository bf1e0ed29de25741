#include "io/DenseTable.hpp"

#include <numeric>

namespace MueLuAMGe {

RowTable toRowTable(DenseTable table, std::size_t repeat) {
  RowTable result;
  result.columns = static_cast<int>(table.columns);
  result.rows.resize(table.rows * repeat);
  std::iota(result.rows.begin(), result.rows.end(), 0);
  if (repeat == 1) {
    result.values = std::move(table.values);
    return result;
  }
  result.values.reserve(table.values.size() * repeat);
  for (std::size_t row = 0; row < result.rows.size(); ++row) {
    const double* first = table.values.data() + row / repeat * table.columns;
    result.values.insert(result.values.end(), first, first + table.columns);
  }
  return result;
}

bool attachCoordinates(DenseTable nodes, Problem& problem) {
  const auto unknowns = static_cast<std::size_t>(problem.unknowns);
  if (nodes.rows == 0 || unknowns % nodes.rows != 0) return false;
  const std::size_t perNode = unknowns / nodes.rows;
  problem.unknownsPerNode = static_cast<int>(perNode);
  problem.coordinates = toRowTable(std::move(nodes), perNode);
  return true;
}

}  // namespace MueLuAMGe
