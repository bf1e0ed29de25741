#pragma once

// Unknowns that are so stiffly coupled that a smoother must relax them together, such as those
// through the thickness of a shell or of a boundary layer.

#include "kernels/sparse/Graph.hpp"
#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

struct StiffPair {
  int first;
  int second;
  int strength;  ///< in grades
  /// One of the two rows is all but balanced by its two largest couplings, as on a stiff line.
  bool isOnLine;
};

/// The pairs of a row and a column with -a_ij > threshold √(a_ii a_jj), and those on a line, where
/// that ratio is lower if the mesh is graded. Columns whose diagonal is not positive have none.
std::vector<StiffPair> stiffCouplings(const SparseRows& matrix, const std::vector<double>& diagonal,
                                      const std::vector<double>& diagonalOfColumns,
                                      double threshold);

/// The same between rows of this rank that are not `apart`.
std::vector<StiffPair> stiffPairs(const SparseRows& matrix, std::vector<double> diagonal,
                                  const std::vector<bool>& apart, double threshold);

/// A group is known by the `leader` of its rows, and has so many. One pair for each two groups that
/// all rows of one of them join, or a penalty. In a nearly incompressible solid, each component of
/// a node is stiffly coupled to another neighbour.
std::vector<StiffPair> pairsOfGroups(const std::vector<StiffPair>& ofRows,
                                     const std::vector<int>& leader, const std::vector<int>& size);

/// Joins such groups along the pairs of their rows, unless those are few.
void joinGroups(const std::vector<StiffPair>& pairs, std::vector<int>& leader);

}  // namespace MueLuAMGe
