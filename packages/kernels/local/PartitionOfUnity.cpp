#include "kernels/local/PartitionOfUnity.hpp"

#include <cmath>

namespace MueLuAMGe {
namespace {

/// y = L⁻ᵀ L⁻¹ x, for x with a stride. L⁻¹ is stored column by column.
KOKKOS_FORCEINLINE_FUNCTION void solveWithBlock(const double* inverse, Offset size, const double* x,
                                                Offset stride, double* y) {
  for (Offset i = 0; i < size; ++i) y[i] = 0;
  for (Offset j = 0; j < size; ++j) {
    for (Offset i = j; i < size; ++i) y[i] += inverse[j * size + i] * x[j * stride];
  }
  for (Offset j = 0; j < size; ++j) {
    double sum = 0;
    for (Offset i = j; i < size; ++i) sum += inverse[j * size + i] * y[i];
    y[j] = sum;
  }
}

}  // namespace

void sumDiagonalBlocks(const ElementMatrices& elements, const Graph& groups, const Graph& places,
                       bool onlyPoints, const BlockMatrix& blocks) {
  const std::vector<int> nodeOfRow = rangeOfEach(blocks.rowStarts);
  const Array<const int> nodeOf = borrow(nodeOfRow);
  const GraphView members(groups);
  const GraphView placesOf(places);
  const BlockView sums(blocks);
  const bool points = onlyPoints || sums.unitRows;
  Kokkos::deep_copy(blocks.values, 0.0);
  Kokkos::parallel_for(
      "MueLuAMGe::sum diagonal blocks", Range(0, groups.size()), KOKKOS_LAMBDA(int group) {
        for (int k = 0; k < members.length(group); ++k) {
          const int element = members[group][k];
          const int* place = placesOf[element];
          const double* row = elements[element];
          for (int i = 0; i < placesOf.length(element); row += ++i) {
            if (place[i] < 0) continue;
            const int node = nodeOf(place[i]);
            const int first = sums.rowStarts(node);
            const Offset size = sums.height(node);
            double* block = sums.panel(node);
            block[(place[i] - first) * (size + 1)] += row[i];
            for (int j = 0; !points && j < i; ++j) {
              if (place[j] < first || place[j] >= first + size) continue;
              block[(place[i] - first) * size + place[j] - first] += row[j];
              block[(place[j] - first) * size + place[i] - first] += row[j];
            }
          }
        }
      });
  Kokkos::fence();
}

BlockMatrix sumBlocks(const std::vector<int>& rowStarts, const std::vector<int>& starts,
                      const std::vector<Offset>& firstValues, const Array<const double>& values) {
  BlockMatrix result = makeBlockDiagonal(rowStarts);
  const BlockView sums(result);
  const Array<const int> lists = borrow(starts);
  const Array<const Offset> first = borrow(firstValues);
  Kokkos::parallel_for(
      "MueLuAMGe::sum blocks", Range(0, result.rowNodes()), KOKKOS_LAMBDA(int node) {
        for (Offset i = 0; i < Offset{sums.height(node)} * sums.height(node); ++i) {
          double sum = 0;
          for (int k = lists(node); k < lists(node + 1); ++k) sum += values(first(k) + i);
          sums.panel(node)[i] = sum;
        }
      });
  Kokkos::fence();
  return result;
}

BlockMatrix inverseFactorOf(const BlockMatrix& blocks) {
  constexpr double kMargin = 100;  // sums of many elements round more than a matrix's entries
  const Array<double> magnitudes = uninitialized<double>("magnitudes", blocks.rowStarts.back());
  const BlockView view(blocks);
  Kokkos::parallel_for(
      "MueLuAMGe::magnitudes of blocks", Range(0, blocks.rowNodes()), KOKKOS_LAMBDA(int node) {
        const Offset size = view.height(node);
        for (Offset i = 0; i < size; ++i) {
          magnitudes(view.rowStarts(node) + i) =
              kMargin * std::fabs(view.panel(node)[i * (size + 1)]);
        }
      });
  return factorDiagonal(blocks, magnitudes).inverse;
}

void blendBases(const std::vector<BasisBlock>& blocks, const std::vector<int>& blockStarts,
                const Array<const double>& bases, const Array<const double>& weights,
                BlockMatrix& p) {
  std::vector<Offset> firstWeights;
  firstWeights.reserve(blocks.size());
  for (const BasisBlock& block : blocks) firstWeights.push_back(block.firstWeight);
  const BlockMatrix factors =
      inverseFactorOf(sumBlocks(p.rowStarts, blockStarts, firstWeights, weights));
  const Array<const BasisBlock> plan = borrow(blocks);
  const Array<const int> starts = borrow(blockStarts);
  const BlockView inverse(factors);
  const BlockView rows(p);
  Kokkos::parallel_for(
      "MueLuAMGe::blend bases", Range(0, p.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = rows.height(node);
        double* column = rows.panel(node);
        for (int b = starts(node); b < starts(node + 1); ++b) {
          for (int k = 0; k < plan(b).modes; ++k, column += height) {
            solveWithBlock(inverse.panel(node), height, bases.data() + plan(b).firstValue + k,
                           plan(b).modes, column);
          }
        }
      });
  Kokkos::fence();
}

void sumTerms(const std::vector<int>& firstTerms, const std::vector<Offset>& termStarts,
              const Array<const double>& terms, const Array<const Offset>& starts,
              const Array<double>& sums) {
  const Array<const int> first = borrow(firstTerms);
  const Array<const Offset> places = borrow(termStarts);
  Kokkos::parallel_for(
      "MueLuAMGe::sum terms", Range(0, static_cast<int>(first.size()) - 1), KOKKOS_LAMBDA(int i) {
        double* sum = sums.data() + starts(i);
        for (int term = first(i); term < first(i + 1); ++term) {
          const double* values = terms.data() + places(term);
          const Offset length = places(term + 1) - places(term);
          const bool adds = term > first(i);
          for (Offset k = 0; k < length; ++k) sum[k] = adds ? sum[k] + values[k] : values[k];
        }
      });
  Kokkos::fence();
}

BlockMatrix pointScaling(const BlockMatrix& factor) {
  BlockMatrix scaling = factor;
  scaling.values = zeros<double>("point scaling", factor.values.size());
  const BlockView from(factor);
  const BlockView to(scaling);
  Kokkos::parallel_for(
      "MueLuAMGe::point scaling", Range(0, factor.rowNodes()), KOKKOS_LAMBDA(int node) {
        const Offset size = from.height(node);
        for (Offset i = 0; i < size; ++i) {
          double diagonal = 0;
          for (Offset j = 0; j <= i; ++j)
            diagonal += from.panel(node)[j * size + i] * from.panel(node)[j * size + i];
          if (diagonal > 0) to.panel(node)[i * size + i] = 1 / std::sqrt(diagonal);
        }
      });
  Kokkos::fence();
  return scaling;
}

}  // namespace MueLuAMGe
