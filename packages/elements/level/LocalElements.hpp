#pragma once

#include "elements/level/BlockSystem.hpp"
#include "elements/level/ElementSet.hpp"
#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {

/// Every element that touches a row of this rank. The rank's own elements keep their numbers, and
/// are empty if they touch none of its rows; copies from other ranks follow.
struct TouchingElements {
  /// Refuses ids that the map does not have. Collective.
  TouchingElements(const ElementSet& elements, const RowMap& map);

  /// The sum of the elements' diagonals on each row.
  std::vector<double> diagonal(int rowCount) const;

  Graph rows;  ///< of each element; from the number of rows on, they index remoteIds
  std::vector<GlobalIndex> remoteIds;
  std::vector<NodeId> origins;  ///< of the copies: the rank that has them, and their number there
  ElementMatrices matrices;
};

/// The same elements in the numbering of a level's nodes.
struct LocalElements {
  /// Collective.
  LocalElements(TouchingElements elements, const BlockSystem& system);

  int size() const { return unknowns.size(); }

  /// Each element that has a free unknown is in the charge of exactly one rank.
  bool inCharge(int element) const {
    return nodes[element].size() > 0 && nodes[element][0] < space.owned();
  }

  /// Appends a use of an element, given the position of the first unknown of each of its nodes.
  void use(int element, double weight, const std::vector<int>& placeOfNode,
           ElementUses& plan) const;

  NodeSpace space;  ///< that of the system, with any further ghosts after its own
  Graph unknowns;   ///< of each element; -1 for a fixed one
  Graph nodes;      ///< of each element, once each
  Graph elementsOfNode;
  std::vector<int> nodeOfUnknown;
  std::vector<NodeId> origins;
  ElementMatrices matrices;
};

}  // namespace MueLuAMGe
