#pragma once

// Solves A x = b with a stopping test that does not depend on how the rows are scaled.
//
// The usual test, |b - Ax| <= tolerance |b|, fails where values are prescribed by a penalty: those
// rows make up all of |b|, and the iteration stops before it has solved the others. So solve()
//   - eliminates each row whose diagonal entry is 1000 times the rest of the row, and applies the
//     usual test to the recomputed residual of the system that is left;
//   - then divides each row by its absolute sum, and iterates on while that relative residual is
//     above both the tolerance and four times the plain one.
// A residual that rounding in A x alone explains passes too, up to 100 times the tolerance.
//
// Errors, here and in every other collective call of the library: bad input or options throw
// InputError on every rank, and the caller may go on. A rank that runs out of memory, or fails
// inside Trilinos, may throw alone, whatever the type, while the others wait for it. A caller that
// does not know that all ranks have thrown must print the message and call MPI_Abort; it must not
// enter another collective call or MPI_Finalize.

#include <functional>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/SolveResult.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

struct SolveOptions {
  double tolerance = 1e-8;
  int maxIterations = 1000;  ///< for each column
  KrylovMethod method = KrylovMethod::automatic;
  std::function<void()> onIteration = {};  ///< called whenever the preconditioner is applied
};

/// Overwrites each column of x, using Belos. The preconditioner is any operator, usually that of
/// createPreconditioner(). Failure to converge is no exception: the result says why. Collective.
SolveResult solve(const CrsMatrix& matrix, const Operator& preconditioner, const MultiVector& b,
                  MultiVector& x, const SolveOptions& options = {});

/// Solves A x = b for one column from x = 0, to the usual test. Returns its number of iterations.
using OwnSolver = std::function<int(const MultiVector& b, MultiVector& x, SolveLimits limits)>;

/// The same stopping test around the caller's own solver, which is called once for each column, and
/// again on the residual if the test asks for it. Collective.
SolveResult solve(const CrsMatrix& matrix, const OwnSolver& solver, const MultiVector& b,
                  MultiVector& x, SolveLimits limits = {});

}  // namespace MueLuAMGe
