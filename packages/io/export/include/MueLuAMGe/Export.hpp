#pragma once

#include <string>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// Writes the arguments of createPreconditioner as one element file (.npz), so that `amge` can
/// solve the case without the application. Collective; rank 0 must have room for the whole problem.
///
/// Unknowns are renumbered from 0 in the order of their global ids. Those that the matrix fixes, by
/// a bare diagonal or a penalty, are held at zero. Elements are written condensed, and a
/// constraint is kept if its unknown is a row, so that the solution has its value. Throws
/// InputError on every rank if the file cannot be written, or if the elements do not sum to the
/// diagonal of the other rows.
void writeElementFile(const std::string& path, const CrsMatrix& matrix, const Elements& elements,
                      const MultiVector* rhs = nullptr);

}  // namespace MueLuAMGe
