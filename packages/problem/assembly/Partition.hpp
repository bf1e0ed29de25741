#pragma once

#include "parallel/Communicator.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe::Assembling {

/// If one rank holds all elements and entries, deals them out in compact parts with about equally
/// many nodes. Collective.
void spreadIfOnOneRank(Problem& problem, const Communicator& comm);

}  // namespace MueLuAMGe::Assembling
