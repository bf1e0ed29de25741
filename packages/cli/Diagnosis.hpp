#pragma once

#include "MueLuAMGe/Types.hpp"
#include "cli/Options.hpp"

namespace MueLuAMGe::Cli {

/// Throws InputError if the iteration needs a symmetric matrix, and a random probe finds it is not.
/// Plain CG may be a mere default that gives way to GMRES, so it is judged with the other options.
void requireSymmetryFor(Krylov krylov, const CrsMatrix& matrix);

/// A message of the library, with its remedies as flags of the program.
std::string withFlags(std::string message);

/// The ratio of the last two residual norms in 20 cycles on A u = 0 from a random start, with A
/// scaled to a unit diagonal (Chartier et al. 2003, section 4).
double convergenceFactor(const CrsMatrix& matrix, const Operator& preconditioner);

}  // namespace MueLuAMGe::Cli
