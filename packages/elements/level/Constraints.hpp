#pragma once

// Linear constraints write all unknowns as u = C v, in terms of the free ones. The system is then
// CᵀKC v = Cᵀb, and its elements are those of K, each with its own rows of C.

#include <map>
#include <vector>

#include "MueLuAMGe/Elements.hpp"

namespace MueLuAMGe {

class Communicator;
struct ElementSet;

/// Rows of C: for a constrained unknown, the free ones that make it up, in rising order.
using ResolvedConstraints = std::map<GlobalIndex, std::vector<Elements::Term>>;

/// Follows the constraints of all ranks to their ends. The result covers the unknowns of this
/// rank's elements and constraints, and `others`. Refuses cycles and contradictions. Collective.
ResolvedConstraints resolveConstraints(const Elements& elements, std::vector<GlobalIndex> others,
                                       const Communicator& comm);

/// The same elements in the same order, on free unknowns alone.
Elements condensed(const Elements& elements, const ResolvedConstraints& constraints);

/// As viewOf(), for the condensed elements; the result owns its memory. Collective.
ElementSet condensedSet(const Elements& elements, const Communicator& comm);

}  // namespace MueLuAMGe
