#pragma once

// The steps of assemble(), in their order. All are collective.

#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe::Assembling {

/// Gives every rank the sizes that only some may know, then checks ids and values.
void agreeAndCheck(Problem& problem, const Communicator& comm);

std::string zeroRowComplaint(GlobalIndex unknown);

/// Turns K u = b with the elements' constraints u = C v into CᵀKC v = Cᵀb, where the constrained
/// unknowns keep their numbers and are fixed. Returns the rows of C that this rank has met, among
/// them all that it was given.
ResolvedConstraints condense(Problem& problem, const Communicator& comm);

/// If one rank holds all elements and entries, deals them out in compact parts with about equally
/// many nodes.
void spreadIfOnOneRank(Problem& problem, const Communicator& comm);

/// This rank's nodes, ascending. Each goes to the rank that holds most of its elements or entries,
/// so unknowns that lie in the same elements stay together even where nodes are not declared.
/// `evenNodes` spreads all nodes evenly. Throws InputError if no rank fills a node.
std::vector<GlobalIndex> chooseOwnedNodes(const Problem& problem, const Map& evenNodes);

/// Sums the problem's elements and entries on the rows of the map, for which `isFixed` is given.
Teuchos::RCP<CrsMatrix> sumMatrix(Problem& problem, const Teuchos::RCP<const Map>& map,
                                  std::vector<bool> isFixed);

}  // namespace MueLuAMGe::Assembling
