#include "kernels/elements/SpringElements.hpp"

#include "kernels/dense/SymmetricEigen.hpp"
#include "kernels/elements/CliqueSprings.hpp"
#include "kernels/local/GivenVectors.hpp"

namespace MueLuAMGe {
namespace {

bool isScalar(const SpringSources& sources) {
  return sources.vectors.count == 1 && sources.scaled.hasUnitColumns();
}

/// Leaves the nearest semidefinite matrix, which has the null vectors of the given one. What it has
/// added is then in the rows that follow; after those, it needs eigenWorkspace().
KOKKOS_INLINE_FUNCTION void removeNegativePart(const Team& team, Dense a, int size) {
  const Dense added = a.from(size, 0);
  teamFor(team, size, [&](int i) {
    for (int j = 0; j < size; j += kLanes) store(added[i] + j, load(a[i] + j));
  });
  const Eigenpairs negative =
      lowestEigenpairs(team, added, size, {-kNoStiffness, 0, size}, added[size]);
  clearRows(team, added, size);
  teamFor(team, size, [&](int i) {
    for (int j = 0; j < size; ++j) {
      for (int k = 0; k < negative.count; ++k)
        added[i][j] -= negative.values[k] * negative.vectors[i][k] * negative.vectors[j][k];
      a[i][j] += added[i][j];
    }
  });
}

template <class Springs>
struct FormSpringElement {
  Springs springs;
  PatchView cliques;
  Array<const Offset> firstBlocks;
  Array<const int> blocks;
  ConstVector weights;
  ConstVector totals;
  BlockView factor;
  VectorTable vectors;
  ConstVector corrections;
  Array<const Offset> starts;
  Vector values;
  Vector additions;
  Vector traces;  ///< of each element, and of what was added to it

  /// a = L a, from the last row of each point up, as L is lower triangular.
  KOKKOS_FUNCTION void unscaleRows(const Team& team, Patch points, Dense a) const {
    teamFor(team, points.count, [&](int p) {
      const int height = factor.height(points.nodes[p]);
      const double* l = factor.panel(points.nodes[p]);
      const Dense rows = a.from(points.place(p), 0);
      for (int j = 0; j < a.stride; j += kLanes) {
        for (int i = height - 1; i >= 0; --i) {
          Pack sum{};
          for (int k = 0; k <= i; ++k) sum += l[k * height + i] * load(rows[k] + j);
          store(rows[i] + j, sum);
        }
      }
    });
  }

  /// The lower triangle of L a Lᵀ. It overwrites `a` and as many rows after it.
  KOKKOS_FUNCTION void storeUnscaled(const Team& team, Patch points, Dense a,
                                     double* triangle) const {
    const int size = points.unknowns();
    if (factor.unitRows) {
      teamFor(team, size, [&](int i) {
        const double l = factor.values(points.nodes[i]);
        for (int j = 0; j <= i; ++j)
          triangle[i * (i + 1) / 2 + j] = l * a[i][j] * factor.values(points.nodes[j]);
      });
      return;
    }
    const Dense flipped = a.from(size, 0);
    unscaleRows(team, points, a);
    clearRows(team, flipped, size);
    copyTransposed(team, readOnly(a), flipped, size, size);
    unscaleRows(team, points, flipped);
    teamFor(team, size, [&](int i) {
      for (int j = 0; j <= i; ++j) triangle[i * (i + 1) / 2 + j] = flipped[i][j];
    });
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int clique, Workspace work) const {
    const Patch points = cliques[clique];
    const int size = points.unknowns();
    const Dense a{work.reals, padded(size)};
    const Dense added = a.from(size, 0);
    clearRows(team, a, size);
    teamFor(team, 1, [&](int /*once*/) {
      const double* own = corrections.size() > 0 ? &corrections(starts(clique)) : nullptr;
      work.integers[0] = static_cast<int>(
          springs({points, &blocks(firstBlocks(clique)), totals.data(), weights(clique), own}, a));
    });
    const auto flaw = static_cast<Flaw>(work.integers[0]);
    if (flaw == Flaw::strainedByVectors)
      sinkGivenVectors(team, vectors, factor, points, a, added.data, 0);
    if (flaw != Flaw::none) removeNegativePart(team, a, size);
    teamFor(team, 2, [&](int which) {
      double trace = 0;
      for (int i = 0; i < size && (which == 0 || flaw != Flaw::none); ++i)
        trace += a[which * size + i][i];
      traces(2 * Offset{clique} + which) = trace;
    });
    if (additions.size() > 0 && flaw != Flaw::none)
      storeUnscaled(team, points, added, &additions(starts(clique)));
    storeUnscaled(team, points, a, &values(starts(clique)));
  }
};

template <class Springs>
SpringElements formSpringElements(const Springs& springs, const Cliques& cliques,
                                  const SpringSources& sources, const std::vector<Offset>& starts) {
  const int count = cliques.nodes.size();
  std::vector<Offset> firstBlocks(count + 1, 0);
  for (int i = 0; i < count; ++i) {
    const Offset size = cliques.nodes[i].size();
    firstBlocks[i + 1] = firstBlocks[i] + size * (size + 1) / 2;
  }
  const PatchView view(cliques.nodes, sources.factor.rowStarts);
  const int largest = view.largest();
  const Offset reals = Offset{2} * largest * padded(largest) + eigenWorkspace(largest, largest) +
                       givenVectorWorkspace(largest, sources.vectors.count);
  SpringElements made{
      uninitialized<double>("spring elements", starts.back()),
      uninitialized<double>("added to springs", isScalar(sources) ? starts.back() : 0)};
  const Vector traces = uninitialized<double>("spring traces", Offset{2} * count);
  forEachTask(
      "form spring elements", count, {reals, 1},
      FormSpringElement<Springs>{springs, view, borrow(firstBlocks), borrow(cliques.blocks),
                                 borrow(cliques.weights), borrow(cliques.totals),
                                 BlockView(sources.factor), sources.vectors, sources.corrections,
                                 borrow(starts), made.values, made.additions, traces});
  const HostArray<const double> each = onHost(traces);
  for (int i = 0; i < count; ++i) {
    made.trace += each(2 * Offset{i});
    made.addedTraces.push_back(each(2 * Offset{i} + 1));
  }
  return made;
}

template <int N, int K>
SpringElements blockSpringElements(const Cliques& cliques, const SpringSources& sources,
                                   const std::vector<Offset>& starts) {
  const BlockMatrix& a = sources.scaled;
  const std::vector<Offset> blockStarts = blockStartsOf(a);
  const auto motions = uninitialized<PointMotions<N, K>>("point motions", a.rowNodes());
  const Array<const int> pointStarts = borrow(a.rowStarts);
  const VectorTable vectors = sources.vectors;
  Kokkos::parallel_for(
      "MueLuAMGe::find point motions", Range(0, a.rowNodes()), KOKKOS_LAMBDA(int point) {
        PointMotions<N, K> found;
        const int size = pointStarts(point + 1) - pointStarts(point);
        for (int i = 0; i < size; ++i) {
          for (int v = 0; v < vectors.count; ++v)
            found.q[i][v] = vectors[v][pointStarts(point) + i];
        }
        found.t = orthonormalizeRows(found.q, size);
        motions(point) = found;
      });
  return formSpringElements(
      BlockSprings<N, K>{a.values, borrow(blockStarts), vectors, pointStarts, motions}, cliques,
      sources, starts);
}

}  // namespace

std::vector<Offset> blockStartsOf(const BlockMatrix& a) {
  std::vector<Offset> blockStarts{0};
  blockStarts.reserve(a.blocks.entries.size() + 1);
  for (int row = 0; row < a.rowNodes(); ++row) {
    for (const int column : a.blocks[row])
      blockStarts.push_back(blockStarts.back() + Offset{a.height(row)} * a.width(column));
  }
  return blockStarts;
}

SpringElements springElements(const Cliques& cliques, const SpringSources& sources,
                              const std::vector<Offset>& starts) {
  constexpr int kSolid = 3;
  const BlockMatrix& a = sources.scaled;
  if (isScalar(sources)) {
    const Vector grounding = uninitialized<double>("grounding", a.rowNodes());
    const BlockView rows(a);
    const ConstVector b = sources.vectors.values;
    Kokkos::parallel_for(
        "MueLuAMGe::sum rows along vector", Range(0, a.rowNodes()), KOKKOS_LAMBDA(int row) {
          double sum = 0;
          const double* entry = rows.panel(row);
          rows.forEachColumn(row, [&](int /*node*/, int column) { sum += *entry++ * b(column); });
          grounding(row) = b(row) != 0 && sum / b(row) > kNoStiffness ? sum / b(row) : 0;
        });
    return formSpringElements(ScalarSprings{a.values, b, grounding, sources.factor.values}, cliques,
                              sources, starts);
  }
  return longestRange(a.rowStarts) <= kSolid
             ? blockSpringElements<kSolid, kMostSpringVectors>(cliques, sources, starts)
             : blockSpringElements<kMostSpringVectors, kMostSpringVectors>(cliques, sources,
                                                                           starts);
}

}  // namespace MueLuAMGe
