#pragma once

#include "elements/direct/FrontTree.hpp"
#include "kernels/dense/PackedFactor.hpp"

namespace MueLuAMGe {

/// A whole symmetric matrix on the host, with both triangles, laid out as a BlockMatrix.
struct HostBlocks {
  std::vector<int> starts{0};
  Graph blocks;
  std::vector<Offset> panelStarts{0};
  std::vector<double> values;
};

/// A multifrontal L D Lᵀ with pivots of size 1 and 2, for a matrix whose rows have about unit
/// length. Null pivots are left out, so a singular system with a consistent load gets a solution.
/// Amesos2 has no such solver, and its KLU works entry by entry on what are dense blocks here.
class SparseLdl {
 public:
  /// The precision is that in which L is stored.
  SparseLdl(const HostBlocks& matrix, const FrontTree& tree, Precision precision);

  /// Overwrites a load with the solution.
  void solve(double* x) const;

  int nullPivots() const { return nullPivots_; }

  /// One front's part of the factors.
  struct Factor {
    std::vector<int> unknowns;  ///< the pivots, then the boundary
    int pivots = 0;
    PackedFactor columns;          ///< of L, with a row for each unknown
    std::vector<double> diagonal;  ///< of D⁻¹
    std::vector<double> below;     ///< its entries (k + 1, k)
  };

 private:
  std::vector<Factor> factors_;
  int nullPivots_ = 0;
  mutable std::vector<double> work_;
};

}  // namespace MueLuAMGe
