#pragma once

#include "elements/level/Constraints.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe::Assembling {

/// Turns K u = b with the elements' constraints u = C v into CᵀKC v = Cᵀb, where the constrained
/// unknowns keep their numbers and are fixed. Returns the rows of C that this rank has met, among
/// them all that it was given. Collective.
ResolvedConstraints condense(Problem& problem, const Communicator& comm);

}  // namespace MueLuAMGe::Assembling
