#include "kernels/elements/Fingerprints.hpp"

#include <cmath>
#include <cstring>

#include "kernels/Team.hpp"

namespace MueLuAMGe {
namespace {

/// The bits of a number, with the last 16 of the mantissa rounded away.
KOKKOS_FORCEINLINE_FUNCTION std::uint64_t roundedBits(double value) {
  std::uint64_t bits = 0;
  memcpy(&bits, &value, sizeof(bits));
  return (bits + (1U << 15U)) >> 16U;
}

/// entry(i, j) is read for j <= i. `scales` has room for `size` reals.
template <class Entry>
KOKKOS_FORCEINLINE_FUNCTION std::uint64_t fingerprintOf(int size, const Entry& entry,
                                                        double* scales) {
  constexpr double kOffset = 3;  // gives all of [-1, 1] nearly the same absolute precision
  std::uint64_t hash = size;
  for (int i = 0; i < size; ++i) {
    const double diagonal = entry(i, i);
    scales[i] = diagonal > 0 ? 1 / std::sqrt(diagonal) : 1;
    std::uint64_t row = roundedBits(diagonal);
    for (int j = 0; j < i; ++j)
      row = foldIn(row, roundedBits(kOffset + entry(i, j) * scales[i] * scales[j]));
    hash = foldIn(hash, scramble(row));
  }
  return hash;
}

}  // namespace

std::vector<std::uint64_t> elementFingerprints(const ElementMatrices& elements,
                                               const std::vector<int>& starts, int count) {
  const auto result = uninitialized<std::uint64_t>("fingerprints", count);
  const Array<const int> first = borrow(starts);
  forEachTask(
      "element fingerprints", count, {longestRange(starts), 0},
      KOKKOS_LAMBDA(const Team& team, int element, Workspace work) {
        if (team.team_rank() != 0) return;
        const double* triangle = elements[element];
        const auto entry = [&](Offset i, int j) { return triangle[i * (i + 1) / 2 + j]; };
        result(element) = fingerprintOf(first(element + 1) - first(element), entry, work.reals);
      });
  return download(result);
}

std::vector<std::uint64_t> blockFingerprints(const BlockMatrix& diagonal) {
  const auto result = uninitialized<std::uint64_t>("fingerprints", diagonal.rowNodes());
  const BlockView blocks(diagonal);
  forEachTask(
      "block fingerprints", diagonal.rowNodes(), {longestRange(diagonal.rowStarts), 0},
      KOKKOS_LAMBDA(const Team& team, int node, Workspace work) {
        if (team.team_rank() != 0) return;
        const int size = blocks.height(node);
        const auto entry = [&](int i, Offset j) { return blocks.panel(node)[j * size + i]; };
        result(node) = fingerprintOf(size, entry, work.reals);
      });
  return download(result);
}

}  // namespace MueLuAMGe
