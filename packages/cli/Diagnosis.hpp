#pragma once

#include "cli/Residual.hpp"

namespace MueLuAMGe::Cli {

/// Throws InputError if the iteration needs a symmetric matrix, and a random probe finds it is not.
void requireSymmetryFor(Krylov krylov, const CrsMatrix& matrix);

/// Says why a solve did not converge, and what to do. Throws InputError instead if the iteration
/// does not suit the matrix.
std::string explainFailure(const CrsMatrix& matrix, const Operator& preconditioner, const Vector& b,
                           const Vector& x, const Convergence& convergence, const Options& options);

/// The ratio of the last two residual norms in 20 cycles on A u = 0 from a random start, with A
/// scaled to a unit diagonal (Chartier et al. 2003, section 4).
double convergenceFactor(const CrsMatrix& matrix, const Operator& preconditioner);

}  // namespace MueLuAMGe::Cli
