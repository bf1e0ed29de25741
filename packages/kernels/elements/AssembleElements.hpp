#pragma once

#include "kernels/dense/Dense.hpp"
#include "kernels/elements/ElementMatrices.hpp"

namespace MueLuAMGe {

/// Where an entry off the diagonal is added. Either triangle is faster, and addTriangles() follows.
enum class Triangle { upper, either };

struct ElementAssembler {
  ElementAssembler(const ElementMatrices& elements, const ElementUses& plan)
      : matrices(elements), uses(borrow(plan.uses)), positions(borrow(plan.positions)) {}

  static constexpr int kElementsAhead = 3;

  /// Adds the uses first..last-1.
  template <Triangle Where = Triangle::upper>
  KOKKOS_INLINE_FUNCTION void add(const Team& team, int first, int last, Dense target) const {
    for (int k = first; k < last; ++k) {
      const ElementUses::Use use = uses(k);
      const int* position = positions.data() + use.firstPosition;
      const double* triangle = matrices[use.element];
      if (k + kElementsAhead < static_cast<int>(uses.size())) {
        const ElementUses::Use& coming = uses(k + kElementsAhead);
        const double* start = matrices[coming.element];
        prefetch(start, start + Offset{coming.size} * (coming.size + 1) / 2);
      }
      teamFor(team, use.size, [&](int i) {
        const int p = position[i];
        if (p < 0) return;
        const double* row = triangle + Offset{i} * (i + 1) / 2;
        double* own = target[p];
        for (int j = 0; j <= i; ++j) {
          const int q = position[j];
          if (q < 0) continue;
          (Where == Triangle::either ? own[q] : target[smaller(p, q)][larger(p, q)]) +=
              use.weight * row[j];
        }
      });
    }
  }

  ElementMatrices matrices;
  Array<const ElementUses::Use> uses;
  Array<const int> positions;
};

}  // namespace MueLuAMGe
