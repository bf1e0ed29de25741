#pragma once

#include "direct/Factorization.hpp"

namespace MueLuAMGe {

/// The eigenvalues of an equilibrated matrix that are taken for rounding errors.
struct NullRange {
  double lowest;  ///< negative
  double highest;
};

/// Finds up to `most` null vectors that the factorization has not left out, by inverse iteration.
/// Returns a row for each, such that holding those rows stops them all. `size` is the number of
/// rows on rank 0, and 0 elsewhere. Collective.
///
/// No bound on a pivot could tell: a null pivot's rounding error grows with the extent of its
/// vector, and in a floating shell exceeds true pivots of a fixed one.
std::vector<int> rowsToHold(const Communicator& comm, Factorization& factors, int size,
                            NullRange range, int most);

}  // namespace MueLuAMGe
