#pragma once

#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// The size of a matrix and of its Cholesky factor.
struct FactorCounts {
  double rows = 0;
  double nonzeros = 0;  ///< of both triangles
  double entries = 0;   ///< of the factor
  double flops = 0;

  /// For s columns that are eliminated together, and have b further rows.
  void addFronts(double count, double s, double b) {
    entries += count * s * (s / 2 + b);
    flops += count * s * (s * s / 3 + s * b + b * b);
  }

  /// If each entry stands for a square block.
  FactorCounts inBlocksOf(double size) const {
    return {rows * size, nonzeros * size * size, entries * size * size, flops * size * size * size};
  }
};

/// What nested dissection would give, from about two passes over the pattern. Collective.
FactorCounts estimateFill(const SparseRows& matrix);

/// The same without the separators between ranks, or between pieces of a sixteenth of the rows. It
/// is far cheaper, and too low unless both pieces that it samples are much denser than the rest.
FactorCounts estimateLeastFill(const SparseRows& matrix);

}  // namespace MueLuAMGe
