#pragma once

#include "MueLuAMGe/Types.hpp"
#include "elements/level/Constraints.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// A distributed linear system. Global ids are the problem's numbering.
struct LinearSystem {
  Teuchos::RCP<CrsMatrix> matrix;
  Elements elements;              ///< this rank's; condensed, but unchanged by fixed unknowns
  Teuchos::RCP<MultiVector> rhs;  ///< the problem's, else ones; zero at fixed unknowns
  /// The problem's; else rigid body modes where nodes have coordinates and as many unknowns as
  /// axes; else a constant for each component.
  Teuchos::RCP<MultiVector> nullspace;
  Teuchos::RCP<MultiVector> coordinates;  ///< one row per node; null without regular nodes
  int unknownsPerNode = 1;                ///< 1 where nodes are not regular
  bool isComplex = false;                 ///< as in Problem
  /// Those that this rank gave, and maybe others. Their unknowns are fixed in the matrix.
  ResolvedConstraints constraints;
};

/// Sums a problem into a matrix. A problem that one rank holds is partitioned first; one that is
/// already spread stays as it is, and rows follow their elements. Fixed unknowns get rows and
/// columns of the identity. The pattern holds the diagonal and every coupling, even a zero one.
///
/// Collective. Throws InputError on every rank.
LinearSystem assemble(Problem problem, MPI_Comm comm);

/// Adds what smoothed aggregation needs to the sublist "user data" of a method's parameters.
void addUserData(const LinearSystem& system, Teuchos::ParameterList& parameters);

}  // namespace MueLuAMGe
