#pragma once

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// A domain's factor is kept in strips of so many rows.
constexpr int kFactorStrip = 8;

/// An order of elimination for each of some sets of a matrix's nodes, which keeps the envelope of
/// the factor small.
struct DomainLayout {
  /// Each domain lists its nodes in ascending order.
  DomainLayout(Graph domains, const BlockMatrix& matrix);

  /// The numbers that a domain's factor holds.
  Offset entries(int domain) const;
  int widestStrip() const;

  Graph nodes;
  Graph order;         ///< the same nodes as they are eliminated
  Graph positions;     ///< in that order, of the unknowns of `nodes`
  Graph firstColumns;  ///< of each strip: a multiple of its height
};

}  // namespace MueLuAMGe
