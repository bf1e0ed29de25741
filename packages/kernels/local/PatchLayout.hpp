#pragma once

// Where the unknowns of a patch of nodes lie in a small dense matrix.

#include "kernels/local/GivenVectors.hpp"

namespace MueLuAMGe {

/// Lists of ascending nodes, as kernels see them.
struct PatchLists {
  explicit PatchLists(const Graph& graph)
      : starts(borrow(graph.starts)), entries(borrow(graph.entries)) {}
  Array<const int> starts;
  Array<const int> entries;
};

/// Numbers the unknowns of one list, node by node. It keeps an int for each node and one more in
/// `work`.
class PatchLayout {
 public:
  KOKKOS_FUNCTION PatchLayout(const Team& team, const PatchLists& lists, int patch,
                              const BlockView& matrix, int* work)
      : nodes_{lists.entries.data() + lists.starts(patch),
               lists.starts(patch + 1) - lists.starts(patch), 0},
        first_(work) {
    teamFor(team, 1, [&](int) {
      work[0] = 0;
      for (int k = 0; k < count(); ++k) work[k + 1] = work[k] + matrix.width(node(k));
    });
  }

  KOKKOS_FORCEINLINE_FUNCTION int count() const { return nodes_.count; }
  KOKKOS_FORCEINLINE_FUNCTION int node(int k) const { return nodes_.nodes[k]; }
  KOKKOS_FORCEINLINE_FUNCTION int first(int k) const { return first_[k]; }
  KOKKOS_FORCEINLINE_FUNCTION int unknowns() const { return first_[count()]; }

  /// The place of a node's first unknown, or -1.
  KOKKOS_FORCEINLINE_FUNCTION int placeOf(int node) const {
    const int k = nodes_.find(node);
    return k < 0 ? -1 : first_[k];
  }

  /// Calls visit(place, column) for the columns of a row node's panel that lie in the patch.
  template <class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void forEachColumn(const BlockView& matrix, int row,
                                                 const Visit& visit) const {
    const int height = matrix.height(row);
    const double* column = matrix.panel(row);
    for (int b = matrix.blockStarts(row); b < matrix.blockStarts(row + 1); ++b) {
      const int width = matrix.width(matrix.columns(b));
      const int place = placeOf(matrix.columns(b));
      for (int j = 0; place >= 0 && j < width; ++j) visit(place + j, column + j * height);
      column += width * height;
    }
  }

 private:
  PatchNodes nodes_;
  const int* first_;
};

/// The most unknowns in any list.
inline int widestOf(const Graph& lists, const BlockMatrix& matrix) {
  int widest = 0;
  for (int i = 0; i < lists.size(); ++i) widest = std::max(widest, widthOf(lists[i], matrix));
  return widest;
}

}  // namespace MueLuAMGe
