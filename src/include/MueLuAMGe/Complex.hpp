#pragma once

// A complex symmetric system K x = f as a real symmetric one, for an IndefiniteSolver. Row i
// becomes the rows 2i and 2i + 1 of the same rank:
//
//   [ Re K   Im K ] [  Re x ]   [ Re f ]
//   [ Im K  -Re K ] [ -Im x ] = [ Im f ]
//
// Both have the same relative residual. Trilinos need not be built for complex numbers.

#include "MueLuAMGe/ComplexElements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// From the two parts of K, which have one row map; their patterns may differ. Collective.
Teuchos::RCP<CrsMatrix> realForm(const CrsMatrix& real, const CrsMatrix& imaginary);

/// From this rank's entries of f, in the order of its rows. Collective.
MultiVector realFormOfLoad(const CrsMatrix& form, const std::vector<std::complex<double>>& load);

/// This rank's entries of x, from a column of the real form's solution.
std::vector<std::complex<double>> complexSolution(const MultiVector& solution,
                                                  std::size_t column = 0);

}  // namespace MueLuAMGe
