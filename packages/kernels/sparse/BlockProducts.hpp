#pragma once

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// R (I - damping A). The column nodes of R are the row nodes of A, which are also the first of
/// its column nodes. A has all its diagonal blocks.
BlockMatrix smoothRows(const BlockMatrix& r, const BlockMatrix& a, double damping);

/// U with U + Uᵀ = R A P, where that is symmetric: the blocks (i, j) with order[j] > order[i], and
/// half of the diagonal ones. R A is formed a panel at a time and never stored.
BlockMatrix galerkinHalf(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p,
                         const std::vector<int>& order);

/// This matrix's share of uᵀAv - vᵀAu.
double skewForm(const BlockMatrix& a, const Array<const double>& u, const Array<const double>& v);

}  // namespace MueLuAMGe
