#pragma once

#include "MueLuAMGe/Types.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe::Assembling {

/// This rank's nodes, ascending. Each goes to the rank that holds most of its elements or entries,
/// so unknowns that lie in the same elements stay together even where nodes are not declared.
/// `evenNodes` spreads all nodes evenly. Collective. Throws InputError if no rank fills a node.
std::vector<GlobalIndex> chooseOwnedNodes(const Problem& problem, const Map& evenNodes);

}  // namespace MueLuAMGe::Assembling
