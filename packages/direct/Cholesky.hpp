#pragma once

#include "direct/Factorization.hpp"

namespace MueLuAMGe {

/// A supernodal Cholesky factorization on rank 0, for a matrix that is definite but for rounding.
/// It has no pivoting, and so ignores the tolerance. Both arguments must outlive it.
std::unique_ptr<Factorization> makeCholesky(const Communicator& comm, const GatheredMatrix& matrix,
                                            const Supernodes& pattern);

FactorCost costOfCholesky(const FactorCounts& counts, int ranks);

}  // namespace MueLuAMGe
