#pragma once

#include <memory>

#include "MueLuAMGe/Elements.hpp"
#include "kernels/Device.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// The elements of a level as a rank was given them or made them: by global ids, so that they stay
/// valid however the rows are distributed.
struct ElementSet {
  std::vector<int> starts{0};
  HostArray<const GlobalIndex> ids;
  Array<const double> values;  ///< lower triangles, row by row, one element after another
  bool wereSymmetric = true;   ///< as the user gave them, but for rounding

  int size() const { return static_cast<int>(starts.size()) - 1; }
};

/// Shares the memory of the elements, which must outlive the result. Elements that are not
/// symmetric are replaced by symmetric ones that keep their constant null vectors.
ElementSet viewOf(const Elements& elements);

/// Elements on all unknowns of the given nodes, with their global ids and no values yet.
ElementSet elementsOnNodes(const Graph& nodes, const std::vector<int>& nodeStarts,
                           const std::vector<GlobalIndex>& ids);

/// Where each element's lower triangle starts, and the end, from where its unknowns start.
std::vector<Offset> triangleStarts(const std::vector<int>& starts);

}  // namespace MueLuAMGe
