#include "kernels/local/PartitionOfUnity.hpp"

#include <cmath>

namespace MueLuAMGe {

void weighByShares(const std::vector<SharedUnknown>& unknowns, const Array<const double>& totals,
                   const Array<double>& shares, const Array<double>& bases) {
  const Array<const SharedUnknown> plan = borrow(unknowns);
  Kokkos::parallel_for(
      "MueLuAMGe::weigh by shares", Range(0, static_cast<int>(plan.size())), KOKKOS_LAMBDA(int i) {
        const double total = totals(plan(i).unknown);
        shares(i) = total > 0 ? shares(i) / total : 0;
        for (int k = 0; k < plan(i).modes; ++k) bases(plan(i).firstValue + k) *= shares(i);
      });
  Kokkos::fence();
}

void blendBases(const std::vector<BasisBlock>& blocks, const std::vector<int>& blockStarts,
                const Array<const double>& bases, const Array<const double>& weights,
                BlockMatrix& p) {
  const Array<const BasisBlock> plan = borrow(blocks);
  const Array<const int> starts = borrow(blockStarts);
  const BlockView rows(p);
  Kokkos::parallel_for(
      "MueLuAMGe::blend bases", Range(0, p.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = rows.height(node);
        for (int i = 0; i < height; ++i) {
          double total = 0;
          for (int b = starts(node); b < starts(node + 1); ++b)
            total += weights(plan(b).firstWeight + i);
          Offset place = i;
          for (int b = starts(node); b < starts(node + 1); ++b) {
            const Offset first = plan(b).firstValue + Offset{i} * plan(b).modes;
            for (int k = 0; k < plan(b).modes; ++k, place += height)
              rows.panel(node)[place] = total > 0 ? bases(first + k) / total : 0;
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
