#pragma once

// What a few of the elements show, where the others are not to be read. All calls are collective.

#include "elements/level/MatrixChecks.hpp"

namespace MueLuAMGe {

/// A copy of a few of this rank's elements, but for very large ones. This one does not communicate.
ElementSet sampledElements(const ElementSet& elements);

/// Whether many elements have a single lowest mode, unlike those of a solid. A matrix alone may
/// hide its components, by its numbering or by leaving out zeros.
bool areOfOneField(const ElementSet& elements, const Communicator& comm);

/// As checkElements(), if a sample of the rows shows a fault. Only the warnings are kept.
void checkUnusedElements(const RowMap& rows, const ElementSet& elements, CheckedRows& checked);

}  // namespace MueLuAMGe
