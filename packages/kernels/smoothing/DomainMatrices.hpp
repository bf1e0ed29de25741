#pragma once

#include "kernels/local/PatchMatrices.hpp"
#include "kernels/smoothing/DomainLayout.hpp"

namespace MueLuAMGe {

/// The blocks of a scaled matrix on its domains, for kernels. Valid for as long as its sources are.
struct DomainMatrices {
  /// Magnitudes are as in factorDiagonal().
  DomainMatrices(const DomainLayout& layout, const BlockMatrix& scaled, ConstVector magnitudes)
      : matrix(scaled),
        domains(layout.nodes, scaled.columnStarts),
        positions(layout.positions),
        magnitudes(std::move(magnitudes)) {}

  /// Writes the upper triangle of one, in the order of elimination, to a matrix of zeros.
  /// It is singular if it holds a floating body, or functions that depend on each other, so its
  /// unit diagonal is raised by `shift`, and by what rounding may have taken.
  KOKKOS_FUNCTION void fill(const LocalAlgebra& algebra, int domain, double shift, Small a,
                            int band = kNoBand) const {
    constexpr double kRounding = 1e-14;
    const Patch patch = domains[domain];
    const int* position = positions[domain];
    forEachEntry(algebra, matrix, patch, patch, [&](int k, int i, int j, double entry) {
      if (i == j && entry > 0)
        entry +=
            shift + kRounding * magnitudes(matrix.rowStarts(patch.nodes[k]) + i - patch.place(k));
      // An entry without a mirror image, such as a stored zero, may lie outside the band.
      if (position[i] <= position[j] && position[j] - position[i] < band)
        a[position[i]][position[j]] = entry;
    });
  }

  BlockView matrix;
  PatchView domains;
  GraphView positions;
  ConstVector magnitudes;
};

}  // namespace MueLuAMGe
