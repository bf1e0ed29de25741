#pragma once

#include "elements/LocalElements.hpp"

namespace MueLuAMGe {

struct ImportedLevel {
  std::shared_ptr<const BlockSystem> system;
  std::shared_ptr<const LocalElements> elements;  ///< null without elements
  std::string warning;
};

/// Finds the nodes and fixed unknowns of an assembled matrix, and puts it into blocks. Nodes come
/// from the elements, if any, or else from the matrix's pattern. The user's own matrix is checked
/// on the way; a coarse one is taken as it is. The threshold is that of stiffPairs(). Collective.
ImportedLevel importLevel(const SparseRows& matrix, const ElementSet* elements, bool fromUser,
                          double mergeThreshold);

}  // namespace MueLuAMGe
