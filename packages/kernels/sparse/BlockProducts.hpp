#pragma once

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// R (I - damping A). The column nodes of R are the row nodes of A, which are also the first of
/// its column nodes. A has all its diagonal blocks.
BlockMatrix smoothRows(const BlockMatrix& r, const BlockMatrix& a, double damping);

/// U with U + Uᵀ = R A P, where that is symmetric: the blocks (i, j) with order[j] > order[i], and
/// half of the diagonal ones. With no order, all of R A P. R A is formed a panel at a time and
/// never stored.
BlockMatrix tripleProduct(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p,
                          const std::vector<int>& order);

}  // namespace MueLuAMGe
