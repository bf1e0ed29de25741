#pragma once

#include "kernels/Device.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// Symmetric element matrices on the device, each as its lower triangle row by row. Copies from
/// other ranks are kept apart, so that the user's own are never moved.
struct ElementMatrices {
  Array<const double> own;
  Array<const double> copied;
  Array<const Offset> starts;  ///< counts through both arrays

  KOKKOS_FORCEINLINE_FUNCTION const double* operator[](int element) const {
    const auto ownSize = static_cast<Offset>(own.size());
    return starts(element) < ownSize ? own.data() + starts(element)
                                     : copied.data() + (starts(element) - ownSize);
  }
};

/// The sum of the elements' diagonals on rows 0..rowCount-1; `rows` lists those of each element.
/// `bySign`, it has only their positive entries, and the magnitudes of the negative ones follow.
Array<double> sumDiagonals(const ElementMatrices& elements, const Graph& rows, int rowCount,
                           bool bySign = false);

/// Gershgorin's bound on each element's spectral radius: its largest absolute row sum.
std::vector<double> gershgorinBounds(const ElementMatrices& elements, const Graph& unknowns);

/// Weighted elements and where their unknowns go in some small dense matrix.
struct ElementUses {
  struct Use {
    int element;
    int size;
    int firstPosition;
    double weight;
  };
  std::vector<Use> uses;
  std::vector<int> positions;  ///< negative: that unknown is left out

  int size() const { return checkedIndex(uses.size()); }
};

}  // namespace MueLuAMGe
