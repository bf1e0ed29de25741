#pragma once

// Where the unknowns of a patch of nodes lie in a small dense matrix: node by node.

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// The nodes of one patch.
struct Patch {
  const int* nodes;
  const int* places;  ///< of each node's first unknown, and the end, counted through all patches
  int count;
  int firstSlot;  ///< where its nodes begin among those of all patches

  KOKKOS_FORCEINLINE_FUNCTION int place(int k) const { return places[k] - places[0]; }
  KOKKOS_FORCEINLINE_FUNCTION int unknowns() const { return place(count); }

  /// The place of a node's first unknown, or -1. The nodes must ascend.
  KOKKOS_INLINE_FUNCTION int placeOf(int node) const {
    int low = 0;
    for (int high = count; high - low > 1;) {
      const int middle = (low + high) / 2;
      (nodes[middle] <= node ? low : high) = middle;
    }
    return count > 0 && nodes[low] == node ? place(low) : -1;
  }

  /// Calls visit(place, column) for the columns of a row node's panel that lie in the patch.
  template <class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void forEachColumn(const BlockView& matrix, int row,
                                                 const Visit& visit) const {
    const int height = matrix.height(row);
    double* column = matrix.panel(row);
    for (int b = matrix.blockStarts(row); b < matrix.blockStarts(row + 1); ++b) {
      const int width = matrix.width(matrix.columns(b));
      const int first = placeOf(matrix.columns(b));
      for (int j = 0; first >= 0 && j < width; ++j) visit(first + j, column + j * height);
      column += width * height;
    }
  }
};

/// Patches as kernels see them; valid for as long as the graph is.
class PatchView {
 public:
  PatchView(const Graph& patches, const std::vector<int>& nodeStarts) : nodes_(patches) {
    std::vector<int> places{0};
    places.reserve(patches.entries.size() + 1);
    for (int i = 0; i < patches.size(); ++i) {
      for (const int node : patches[i])
        appendRange(places, nodeStarts[node + 1] - nodeStarts[node]);
      largest_ = std::max(largest_, places.back() - places[patches.starts[i]]);
    }
    places_ = upload("places in patches", places);
  }

  /// The most unknowns of a patch.
  int largest() const { return largest_; }
  KOKKOS_FORCEINLINE_FUNCTION Patch operator[](int i) const {
    return {nodes_[i], places_.data() + nodes_.starts(i), nodes_.length(i), nodes_.starts(i)};
  }

 private:
  GraphView nodes_;
  Array<const int> places_;
  int largest_ = 0;
};

}  // namespace MueLuAMGe
