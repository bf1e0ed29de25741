#pragma once

// Solves A x = b with a stopping test that does not depend on units.
//
// The usual test, |b - Ax| <= tolerance |b|, never looks at a field with small numbers, at
// constraints, or at the rest of a system that has penalties. So solve() scales the matrix to unit
// size, and finds the parts that are only weakly coupled. Each must meet the tolerance by itself,
// with the forces of the others as its load, or be as good as rounding allows. The iteration also
// goes on to the usual test, as far as that can be met.
//
// If the preconditioner is ours and the matrix singular, the solution holds no free motion.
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

/// What the remedies in a message call the settings. A program can give its own flags here.
struct SettingNames {
  std::string tolerance = "the tolerance";
  std::string maxIterations = "the limit on iterations";
  std::string gmres = "GMRES";
  std::string flexibleCg = "flexible CG";
  std::string indefinite = "the method indefinite";
};

struct SolveOptions {
  double tolerance = 1e-8;
  int maxIterations = 1000;  ///< for each column
  KrylovMethod method = KrylovMethod::automatic;
  std::function<void()> onIteration = {};  ///< called whenever the preconditioner is applied
  SettingNames names = {};
  /// If a hierarchy of ours proves too weak for the automatic method, go on with a factorization or
  /// a stronger smoother.
  bool mayRescue = true;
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
