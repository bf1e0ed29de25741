#pragma once

// Ways to group the rows of a matrix into points. A point is the unknowns that belong to one place,
// such as its displacements.

#include "elements/level/HostVectors.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// For each row, the rows in its pattern; -1 for those of other ranks.
Graph patternOf(const SparseRows& matrix);

/// Rows whose ids lie in one block. A block that is fixed altogether falls apart.
Graph blocksOfRows(const RowMap& rows, const std::vector<bool>& fixed, GlobalIndex firstId,
                   int size);

/// Free rows with the same pattern.
Graph twinRows(const SparseRows& matrix, const std::vector<bool>& fixed);

/// Consecutive rows, cut where that leaves the fewest blocks.
Graph runsOfRows(const SparseRows& matrix, int longest);

/// Of the sizes that a point can have, that of the groups with the most rows. Collective.
int usualSize(const Graph& groups, const Communicator& comm);

/// Twin rows may be several points, as inside an element of high order. Each group is cut into the
/// largest equal pieces on which the vectors can take any values.
Graph splitIntoPoints(const Graph& groups, const HostVectors& vectors);

/// The points as they are if most touch the next, and otherwise in breadth-first order.
Graph inLocalOrder(const Graph& points, const SparseRows& matrix);

}  // namespace MueLuAMGe
