#include "kernels/local/VectorSpans.hpp"

#include "kernels/local/GivenVectors.hpp"

namespace MueLuAMGe {

VectorSpans spansOn(const Graph& patches, const std::vector<int>& nodeStarts,
                    const VectorTable& vectors) {
  BlockMatrix bases = makeBlockMatrix(startsOf(std::vector<int>(patches.size(), vectors.count)),
                                      nodeStarts, patches);
  const BlockView view(bases);
  const Array<int> ranks = uninitialized<int>("ranks", patches.size());
  const auto span = KOKKOS_LAMBDA(const Team& team, int patch, Workspace work) {
    const auto size = static_cast<int>((view.panel(patch + 1) - view.panel(patch)) / vectors.count);
    const Dense q{work.reals, padded(size)};
    int rank = 0;
    for (int v = 0; v < vectors.count; ++v) {
      clearRows(team, q.from(rank, 0), 1);
      teamFor(team, 1, [&](int /*once*/) {
        double* to = q[rank];
        view.forEachColumn(patch, [&](int /*node*/, int j) { *to++ = vectors[v][j]; });
      });
      rank += appendOrthonormal(team, q, rank, size) ? 1 : 0;
    }
    const Dense panel{view.panel(patch), vectors.count};
    teamFor(team, size, [&](int j) {
      for (int i = 0; i < vectors.count; ++i) panel[j][i] = i < rank ? q[i][j] : 0;
    });
    ranks(patch) = rank;
  };
  const int largest = longestRange(patches.starts) * longestRange(nodeStarts);
  forEachTask("span vectors", patches.size(), {givenVectorWorkspace(largest, vectors.count), 0},
              span);
  return {std::move(bases), download(ranks)};
}

std::vector<double> distancesFromSpans(const VectorSpans& spans, const ConstVector& x) {
  const BlockView bases(spans.bases);
  const Vector distances = uninitialized<double>("distances", spans.ranks.size());
  Kokkos::parallel_for(
      "MueLuAMGe::distances from spans", Range(0, spans.bases.rowNodes()),
      KOKKOS_LAMBDA(int patch) {
        const int height = bases.height(patch);
        double left = 0;
        bases.forEachColumn(patch, [&](int /*node*/, int j) { left += x(j) * x(j); });
        for (int i = 0; i < height; ++i) {
          const double* value = bases.panel(patch) + i;
          double along = 0;
          bases.forEachColumn(patch, [&](int /*node*/, int j) {
            along += *value * x(j);
            value += height;
          });
          left -= along * along;
        }
        distances(patch) = left;
      });
  return download(distances);
}

}  // namespace MueLuAMGe
