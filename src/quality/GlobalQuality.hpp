#pragma once

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// max_v min_c |v - P c|²_D / vᵀ A v from below, by Anasazi's LOBPCG. D is the diagonal of A,
/// but zero on the `fixed` rows, if any are flagged. Throws InputError on meeting a negative
/// energy. Collective.
double globalQuality(const CrsMatrix& a, const CrsMatrix& p, const Operator& preconditioner,
                     const std::vector<bool>& fixed);

/// Gershgorin's bound on the eigenvalues of D⁻¹A. Collective.
double gershgorinBound(const CrsMatrix& a, const std::vector<bool>& fixed);

}  // namespace MueLuAMGe
