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

struct FingerprintElement {
  ElementMatrices elements;
  Array<const int> starts;
  Array<std::uint64_t> result;

  KOKKOS_FUNCTION void operator()(const Team& team, int element, Workspace work) const {
    if (team.team_rank() != 0) return;
    const double* triangle = elements[element];
    result(element) = fingerprintOf(
        starts(element + 1) - starts(element),
        [&](int i, int j) { return triangle[Offset{i} * (i + 1) / 2 + j]; }, work.reals);
  }
};

struct FingerprintBlock {
  BlockView diagonal;
  Array<std::uint64_t> result;

  KOKKOS_FUNCTION void operator()(const Team& team, int node, Workspace work) const {
    if (team.team_rank() != 0) return;
    const int size = diagonal.height(node);
    result(node) = fingerprintOf(
        size, [&](int i, int j) { return diagonal.panel(node)[Offset{j} * size + i]; }, work.reals);
  }
};

}  // namespace

std::vector<std::uint64_t> elementFingerprints(const ElementMatrices& elements,
                                               const std::vector<int>& starts, int count) {
  const auto result = uninitialized<std::uint64_t>("fingerprints", count);
  forEachTask("element fingerprints", count, {longestRange(starts), 0},
              FingerprintElement{elements, borrow(starts), result});
  return download(result);
}

std::vector<std::uint64_t> blockFingerprints(const BlockMatrix& diagonal) {
  const auto result = uninitialized<std::uint64_t>("fingerprints", diagonal.rowNodes());
  forEachTask("block fingerprints", diagonal.rowNodes(), {longestRange(diagonal.rowStarts), 0},
              FingerprintBlock{BlockView(diagonal), result});
  return download(result);
}

}  // namespace MueLuAMGe
