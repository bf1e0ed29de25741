#include "kernels/local/PatchModes.hpp"

#include "kernels/dense/Cholesky.hpp"
#include "kernels/elements/AssembleElements.hpp"
#include "kernels/local/Lumping.hpp"

namespace MueLuAMGe {
namespace {

// The outside block is singular where elements hang by a hinge, so its diagonal is raised: by a
// share of itself, and by a share of the magnitude for entries that are all rounding error.
constexpr double kRelativeShift = 1e-12;
constexpr double kMagnitudeShift = 1e-15;
/// A pivot of this many times its floor is no rounding error, even of single precision.
constexpr double kIndefinite = -1e8;

struct SolvePatch {
  Array<const int> frontStarts;
  Array<const PatchPlan::FrontPlan> fronts;
  Array<const int> unknowns;
  ElementAssembler assembler;
  BlockView scaling;
  Array<const double> magnitudes;
  ModeSelection selection;
  PatchView patches;
  BlockView vectors;  ///< one block per patch, with room for the most modes
  Array<double> eigenvalues;
  Array<int> counts;
  VectorTable given;
  bool fromMatrix;
  BlockView matrix;

  KOKKOS_FUNCTION void addFront(const Team& team, const PatchPlan::FrontPlan& plan, Dense s,
                                double* work) const {
    if (plan.outside == 0) {
      assembler.add<Triangle::either>(team, plan.firstUse, plan.lastUse, s);
      return;
    }
    const int* unknown = unknowns.data() + plan.firstUnknown;
    const Dense a{work, padded(plan.size)};
    double* floor = a[plan.size];
    clearRows(team, a, plan.size);
    assembler.add(team, plan.firstUse, plan.lastUse, a);
    teamFor(team, plan.outside, [&](int i) {
      const double shift =
          kRelativeShift * std::fabs(a[i][i]) + kMagnitudeShift * magnitudes(unknown[i]);
      a[i][i] += shift;
      floor[i] = shift / 2;
    });
    if (eliminate(team, {a, plan.size, plan.outside, floor, unknown + plan.size}) < kIndefinite) {
      // Leaving a negative pivot out would fix its unknown, and so cost the patch its null vectors.
      clearRows(team, a, plan.size);
      assembler.add(team, plan.firstUse, plan.lastUse, a);
      mirrorUpperTriangle(team, a, plan.size);
      teamFor(team, plan.outside, [&](int i) {
        floor[i] = magnitudes(unknown[i]) > 0 ? 1 / magnitudes(unknown[i]) : 0;
      });
      eliminateWithPivoting(team, a, plan.size, plan.outside, floor, a[plan.size + 1]);
    }
    teamFor(team, plan.size - plan.outside, [&](int k) {
      const int i = plan.outside + k;
      double* row = s[unknown[i]];
      for (int j = i; j < plan.size; ++j) row[unknown[j]] += a[i][j];
    });
  }

  /// to = L⁻¹ from, or L⁻ᵀ from, on rows of `width` entries. Both strides are padded.
  KOKKOS_FUNCTION void scaleRows(const Team& team, Patch patch, bool transpose, Dense from,
                                 Dense to, int width) const {
    forColumnTiles(team, 0, padded(width), [&](int column, int count) {
      for (int b = 0, row = 0; b < patch.count; ++b) {
        const int size = scaling.height(patch.nodes[b]);
        const ConstDense stored{scaling.panel(patch.nodes[b]), size};  // the transpose
        multiplyNarrow<Update::set>(transpose ? asIs(stored) : transposed(stored),
                                    readOnly(from.from(row, column)), to.from(row, column),
                                    {size, count, size});
        row += size;
      }
    });
  }

  /// scaled = L⁻¹ S L⁻ᵀ. The space after `scaled` serves for fronts.
  KOKKOS_FUNCTION void formFromElements(const Team& team, int patch, Dense s, Dense scaled) const {
    const int size = vectors.width(patch);
    clearRows(team, s, size);
    for (int f = frontStarts(patch); f < frontStarts(patch + 1); ++f)
      addFront(team, fronts(f), s, scaled.data);
    addTriangles(team, s, size);
    scaleRows(team, patches[patch], false, s, scaled, size);
    copyTransposed(team, readOnly(scaled), s, size, size);
    scaleRows(team, patches[patch], false, s, scaled, size);
  }

  /// An unknown that the scaling takes out would pass for a null mode, on every further level too.
  KOKKOS_FUNCTION void raiseVanishedUnknowns(const Team& team, Patch patch, Dense scaled) const {
    teamFor(team, 1, [&](int /*once*/) {
      for (int b = 0, row = 0; b < patch.count; ++b) {
        const int size = scaling.height(patch.nodes[b]);
        for (int i = 0; i < size; ++i, ++row) {
          if (scaling.panel(patch.nodes[b])[Offset{i} * (size + 1)] == 0) scaled[row][row] = 1;
        }
      }
    });
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int patch, Workspace work) const {
    const int room = vectors.height(patch);
    if (room == 0) return;
    const int size = vectors.width(patch);
    const Dense s{work.reals, padded(size)};
    const Dense scaled = s.from(size, 0);
    const Patch nodes = patches[patch];
    if (fromMatrix) {
      Lumping{matrix, given, nodes}.form(team, scaled, s.data, scaled[size]);
    } else {
      formFromElements(team, patch, s, scaled);
    }
    raiseVanishedUnknowns(team, nodes, scaled);
    const int spanned = sinkGivenVectors(team, given, scaling, nodes, scaled, scaled[size]);
    const ModeRequest request{selection.threshold, larger(selection.fewest, spanned), room};
    const Eigenpairs pairs = lowestEigenpairs(team, scaled, size, request, scaled[size]);
    scaleRows(team, nodes, true, pairs.vectors, s, pairs.count);
    teamFor(team, size, [&](int i) {
      for (int k = 0; k < pairs.count; ++k) vectors.panel(patch)[Offset{i} * room + k] = s[i][k];
      if (i < pairs.count) eigenvalues(vectors.rowStarts(patch) + i) = pairs.values[i];
      if (i == 0) counts(patch) = pairs.count;
    });
  }
};

}  // namespace

void PatchPlan::clear() {
  nodes = {};
  frontStarts.resize(1);
  fronts.clear();
  unknowns.clear();
  elements.uses.clear();
  elements.positions.clear();
}

void PatchPlan::closeFront(int outside, int size) {
  const int firstUse = fronts.empty() ? 0 : fronts.back().lastUse;
  const int firstUnknown = checkedIndex(unknowns.size()) - (outside > 0 ? size : 0);
  fronts.push_back({firstUse, elements.size(), outside, size, firstUnknown});
  if (outside == 0) return;
  const std::size_t firstPack = unknowns.size();
  unknowns.resize(firstPack + packCount(size), elements.size() - firstUse > 1 ? size : 0);
  for (int k = firstUse; k < elements.size() && elements.size() - firstUse > 1; ++k) {
    const int* position = &elements.positions[elements.uses[k].firstPosition];
    const Indices positions{position, position + elements.uses[k].size};
    int top = size;
    for (const int p : positions) top = p >= 0 ? std::min(top, p) : top;
    for (const int p : positions) {
      if (p >= 0)
        unknowns[firstPack + p / kLanes] = std::min(unknowns[firstPack + p / kLanes], top);
    }
  }
}

PatchModes solvePatches(const PatchPlan& plan, const PatchSources& sources, ModeSelection selection,
                        const ModeChoice& choose) {
  const BlockMatrix& scaling = sources.scaling;
  const int patches = plan.nodes.size();
  std::vector<int> sizes(patches, 0);
  std::vector<int> room(patches);
  for (int patch = 0; patch < patches; ++patch) {
    sizes[patch] = widthOf(plan.nodes[patch], scaling);
    room[patch] = std::min(sizes[patch], std::max(selection.most, sources.vectors.count));
  }
  const PatchView nodes(plan.nodes, scaling.columnStarts);
  const int largest = nodes.largest();
  int largestFront = 0;
  for (const auto& front : plan.fronts) largestFront = std::max(largestFront, front.size);
  const Offset square = Offset{largest} * padded(largest);
  const Offset reals = square + std::max(Offset{largestFront + 2} * padded(largestFront),
                                         square + eigenWorkspace(largest, largest) +
                                             givenVectorWorkspace(largest, sources.vectors.count));

  const BlockMatrix all = makeBlockMatrix(startsOf(room), startsOf(sizes), diagonalGraph(patches));
  const Array<double> eigenvalues = uninitialized<double>("eigenvalues", all.rowStarts.back());
  const Array<int> counts = zeros<int>("mode counts", patches);
  forEachTask("solve patches", patches, {reals, 0},
              SolvePatch{borrow(plan.frontStarts), borrow(plan.fronts), borrow(plan.unknowns),
                         ElementAssembler(sources.elements, plan.elements), BlockView(scaling),
                         sources.magnitudes, selection, nodes, BlockView(all), eigenvalues, counts,
                         sources.vectors, sources.matrix != nullptr,
                         BlockView(sources.matrix != nullptr ? *sources.matrix : all)});

  std::vector<int> kept = download(counts);
  std::vector<double> keptValues;
  const HostArray<const double> values = onHost(eigenvalues);
  for (int patch = 0; patch < patches; ++patch) {
    const double* first = values.data() + all.rowStarts[patch];
    if (choose) kept[patch] = choose(patch, {first, first + kept[patch]});
    keptValues.insert(keptValues.end(), first, first + kept[patch]);
  }
  return {kept, std::move(keptValues), leadingRows(all, kept).values};
}

}  // namespace MueLuAMGe
