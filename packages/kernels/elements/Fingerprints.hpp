#pragma once

// Hashes of matrices that ignore rounding errors. Entries are taken relative to the diagonal and to
// 36 bits, so matrices with one fingerprint agree to about 1e-11, short of a 64-bit coincidence.

#include "kernels/elements/ElementMatrices.hpp"
#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// Of the first `count` elements; `starts` are those of their unknowns.
std::vector<std::uint64_t> elementFingerprints(const ElementMatrices& elements,
                                               const std::vector<int>& starts, int count);

/// Of each block of a lower triangular block diagonal matrix.
std::vector<std::uint64_t> blockFingerprints(const BlockMatrix& diagonal);

/// Folds one more value into a hash.
KOKKOS_FORCEINLINE_FUNCTION std::uint64_t foldIn(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
  return hash ^ (hash >> 32U);
}

}  // namespace MueLuAMGe
