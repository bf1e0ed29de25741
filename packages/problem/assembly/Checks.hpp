#pragma once

#include "parallel/Communicator.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe::Assembling {

/// Gives every rank the sizes that only some may know, then checks ids and values. Collective.
void agreeAndCheck(Problem& problem, const Communicator& comm);

std::string zeroRowComplaint(GlobalIndex unknown);

}  // namespace MueLuAMGe::Assembling
